/* The small dialogs that any feature needs. No text in them is read as markup. */
#pragma once

#include <adwaita.h>

/* For a question with more answers. `way_out` labels its one response so far, "close". */
AdwMessageDialog *mln_message_new(GtkWindow *parent, const char *heading, const char *body,
                                  const char *way_out);
void mln_alert(GtkWindow *parent, const char *heading, const char *body);

/* Closes the window's dialogs and theirs, which answers each of them with no. */
void mln_close_dialogs(GtkWindow *parent);

/* Asks before something that does harm. `answered` is called exactly once. */
typedef void (*MlnAnswered)(gboolean agreed, gpointer data);
void mln_confirm(GtkWindow *parent, const char *heading, const char *body, const char *verb,
                 MlnAnswered answered, gpointer data);

typedef struct {
    const char *title;
    const char *kind;   /* the filter's name, such as "Sites" */
    const char *suffix; /* "json", or several parted by spaces */
    const char *name;   /* the name to propose for saving; NULL to open */
} MlnFileRequest;

/* `chosen` is called exactly once; its path is NULL if the user cancelled. */
typedef void (*MlnFileChosen)(const char *path, gpointer data);
void mln_choose_file(GtkWindow *parent, const MlnFileRequest *request, MlnFileChosen chosen,
                     gpointer data);
/* "Head office report 2026-03-01.html". `site` may be empty; a NULL `day` is today. */
char *mln_propose_file_name(const char *site, const char *kind, GDateTime *day, const char *suffix);
