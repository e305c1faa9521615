/* The backups in the folder of the window's site. Files are read and written off the main thread.
 */
#pragma once

#include "gui/window.h"
#include "jobs/backup/backup.h"

typedef struct {
    char *path;
    GDateTime *taken; /* or NULL */
    guint n_read, n_unread;
    char *sole_name; /* of a backup of one display, else NULL */
    gboolean before_reset;
} MlnShelved;

/* Signal: "changed", whenever the folder has been read. */
#define MLN_TYPE_SHELF (mln_shelf_get_type())
G_DECLARE_FINAL_TYPE(MlnShelf, mln_shelf, MLN, SHELF, GObject)

/* The window's one shelf, which follows it from site to site. */
MlnShelf *mln_shelf_of(MlnWindow *window);

const char *mln_shelf_get_folder(MlnShelf *self);
/* MlnShelved, the newest first. Of very many, only the newer ones. */
const GPtrArray *mln_shelf_get_files(MlnShelf *self);
/* The latest entry of each display in those files, or NULL if there is no file. */
MlnBackup *mln_shelf_get_latest(MlnShelf *self);
void mln_shelf_rescan(MlnShelf *self);

/* Saves to `path`, or with NULL to a new file on the shelf, and tells the user how it went. */
void mln_shelf_save(MlnShelf *self, MlnBackup *backup, const char *path);
/* `loaded` is called unless the file is faulty, which the user is told. */
typedef void (*MlnBackupLoaded)(MlnWindow *window, MlnBackup *backup);
void mln_shelf_load(MlnShelf *self, const char *path, MlnBackupLoaded loaded);

/* "2026-03-02 17:30", in local time. `taken` may be NULL. */
char *mln_shelf_describe_time(GDateTime *taken);
