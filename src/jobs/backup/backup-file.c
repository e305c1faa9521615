#include "jobs/backup/backup-file.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/atomic-file.h"
#include "base/error.h"
#include "base/json-syntax.h"
#include "base/json.h"
#include "jobs/backup/backup-match.h"
#include "jobs/backup/backup-origin.h"
#include "protocol/frame.h"
#include "protocol/values-json.h"
#include "site/name.h"

#define KIND "backup"
#define FILE_SIZE_MAX (128 * MLN_MEBIBYTE)
#define SKIPPED_MAX 1000
#define POSITION_MAX (MLN_WALL_SIDE_MAX * MLN_WALL_SIDE_MAX)

static gboolean
read_text(JsonObject *object, const char *key, const char *fallback, char **text, GError **error)
{
    if (!mln_json_read_string(object, key, &fallback, error))
        return FALSE;
    *text = g_strdup(fallback);
    return TRUE;
}

static gboolean
read_time(JsonObject *object, GDateTime **time, GError **error)
{
    const char *text = NULL;

    if (!mln_json_read_string(object, "taken", &text, error))
        return FALSE;
    *time = text != NULL ? g_date_time_new_from_iso8601(text, NULL) : NULL;
    return text == NULL || *time != NULL ||
           mln_set_invalid_error(error, _("%s: This must be a time such as %s."), "taken",
                                 "2026-03-01T18:30:00+01:00");
}

static gboolean
read_skipped(JsonObject *object, MlnBackupEntry *entry, GError **error)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    JsonArray *array = NULL;

    if (!mln_json_read_array(object, "skipped", &array, error))
        return FALSE;
    for (guint i = 0; array != NULL && i < json_array_get_length(array); i++) {
        const char *name = mln_json_node_get_string(json_array_get_element(array, i));

        if (name == NULL || i == SKIPPED_MAX)
            return mln_set_invalid_error(error, _("%s: This must be a list of at most %d names."),
                                         "skipped", SKIPPED_MAX);
        g_strv_builder_add(names, name);
    }
    g_strfreev(entry->skipped);
    entry->skipped = g_strv_builder_end(names);
    return TRUE;
}

static gboolean
read_entry(JsonObject *object, MlnBackupEntry *entry, GError **error)
{
    int id = 1;
    int position = 0;

    if (!mln_json_require(object, "name", error) ||
        !read_text(object, "name", NULL, &entry->name, error) ||
        !read_text(object, "address", "", &entry->address, error) ||
        !mln_json_read_int(object, "id", 0, MLN_ID_MAX, &id, error) ||
        !read_text(object, "profile", NULL, &entry->profile, error) ||
        !read_text(object, "wall", NULL, &entry->wall, error) ||
        !mln_json_read_int(object, "position", 1, POSITION_MAX, &position, error) ||
        !read_time(object, &entry->taken, error) ||
        !read_text(object, "error", NULL, &entry->failure, error) ||
        !mln_values_read_json(object, entry->values, error) || !read_skipped(object, entry, error))
        return FALSE;
    entry->id = id;
    entry->position = position;
    if (mln_name_check(entry->name, error))
        return TRUE;
    g_prefix_error(error, "%s: ", "name");
    return FALSE;
}

static gboolean
read_entries(JsonObject *root, MlnBackup *backup, GError **error)
{
    JsonArray *array = NULL;

    if (!mln_json_require(root, "displays", error) ||
        !mln_json_read_array(root, "displays", &array, error))
        return FALSE;
    if (json_array_get_length(array) > MLN_SITE_DISPLAYS_MAX)
        return mln_set_invalid_error(error, _("%s: A backup holds at most %d displays."),
                                     "displays", MLN_SITE_DISPLAYS_MAX);
    for (guint i = 0; i < json_array_get_length(array); i++) {
        JsonObject *object = mln_json_node_get_object(json_array_get_element(array, i));
        g_autoptr(MlnBackupEntry) entry = mln_backup_entry_new();

        if (object == NULL) {
            g_autofree char *place = g_strdup_printf("displays[%u]", i);

            return mln_set_invalid_error(error, _("%s: This must be an object in curly brackets."),
                                         place);
        }
        if (!read_entry(object, entry, error)) {
            g_prefix_error(error, "displays[%u].", i);
            return FALSE;
        }
        g_ptr_array_add(backup->entries, g_steal_pointer(&entry));
    }
    return TRUE;
}

MlnBackup *
mln_backup_parse(GBytes *json, GError **error)
{
    g_autoptr(JsonObject) root = mln_json_parse(json, error);
    g_autoptr(GDateTime) taken = NULL;
    const char *site = "";

    if (root == NULL)
        return NULL;
    if (g_strcmp0(mln_json_node_get_string(json_object_get_member(root, "kind")), KIND) != 0) {
        mln_set_invalid_error(error, _("This is not a backup of displays. Choose another file."));
        return NULL;
    }
    if (!mln_json_check_format(root, MLN_BACKUP_FORMAT, error) ||
        !mln_json_read_string(root, "site", &site, error) || !read_time(root, &taken, error))
        return NULL;

    g_autoptr(MlnBackup) backup = mln_backup_new(site, taken);

    return read_entries(root, backup, error) ? g_steal_pointer(&backup) : NULL;
}

static void
set_text(JsonObject *object, const char *key, const char *text)
{
    g_autofree char *valid = text != NULL ? g_utf8_make_valid(text, -1) : NULL;

    if (valid != NULL)
        json_object_set_string_member(object, key, valid);
}

static void
set_time(JsonObject *object, GDateTime *time)
{
    if (time == NULL)
        return;

    /* Whatever was read must be read again: %F would not pad the year, nor %:z keep seconds. */
    const gboolean odd_offset = g_date_time_get_utc_offset(time) % G_TIME_SPAN_MINUTE != 0;
    g_autofree char *rest = g_date_time_format(time, odd_offset ? "%m-%dT%T%::z" : "%m-%dT%T%:z");
    g_autofree char *text = g_strdup_printf("%04d-%s", g_date_time_get_year(time), rest);

    set_text(object, "taken", text);
}

static JsonObject *
build_values(const MlnValues *values)
{
    JsonObject *object = mln_values_to_json(NULL, values);

    /* A serial number or a version is text, even where it has only digits. */
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const MlnTerm *term = mln_vocabulary_find(mln_values_get_name_at(values, i));

        if (term != NULL && (term->traits & MLN_TRAIT_IDENTITY) != 0)
            set_text(object, term->name, mln_values_get_at(values, i));
    }
    return object;
}

static JsonObject *
build_entry(const MlnBackupEntry *entry)
{
    JsonObject *object = json_object_new();

    set_text(object, "name", entry->name);
    set_text(object, "address", entry->address);
    json_object_set_int_member(object, "id", entry->id);
    set_text(object, "profile", entry->profile);
    set_text(object, "wall", entry->wall);
    if (entry->position > 0)
        json_object_set_int_member(object, "position", entry->position);
    set_time(object, entry->taken);
    set_text(object, "error", entry->failure);
    json_object_set_object_member(object, "values", build_values(entry->values));
    if (entry->skipped[0] != NULL) {
        JsonArray *skipped = json_array_new();

        for (char **name = entry->skipped; *name != NULL; name++)
            json_array_add_string_element(skipped, *name);
        json_object_set_array_member(object, "skipped", skipped);
    }
    return object;
}

GBytes *
mln_backup_format(const MlnBackup *self, GError **error)
{
    g_autoptr(JsonObject) root = json_object_new();
    JsonArray *entries = json_array_new();

    json_object_set_int_member(root, "format", MLN_BACKUP_FORMAT);
    set_text(root, "kind", KIND);
    set_text(root, "site", self->site);
    set_time(root, self->taken);
    for (guint i = 0; i < self->entries->len; i++)
        json_array_add_object_element(entries, build_entry(self->entries->pdata[i]));
    json_object_set_array_member(root, "displays", entries);

    g_autofree char *json = mln_json_format(root, TRUE);
    const gsize size = strlen(json) + 1;

    if (size > FILE_SIZE_MAX || self->entries->len > MLN_SITE_DISPLAYS_MAX ||
        !mln_json_check_syntax(json, NULL)) {
        mln_set_invalid_error(error,
                              _("The backup would be too large to read again. Back up a group at a "
                                "time, each to a file of its own."));
        return NULL;
    }
    json[size - 1] = '\n';
    return g_bytes_new_take(g_steal_pointer(&json), size);
}

MlnBackup *
mln_backup_load(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = mln_file_read(path, FILE_SIZE_MAX, error);
    MlnBackup *backup = bytes != NULL ? mln_backup_parse(bytes, error) : NULL;

    if (bytes != NULL && backup == NULL)
        mln_file_prefix_error(error, path);
    return backup;
}

/* A missing or empty file is a backup of nothing. */
static MlnBackup *
load_earlier(const char *path, GError **error)
{
    g_autoptr(GError) problem = NULL;
    g_autoptr(GBytes) bytes = mln_file_read(path, FILE_SIZE_MAX, &problem);

    if (bytes != NULL ? g_bytes_get_size(bytes) == 0
                      : g_error_matches(problem, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
        return mln_backup_new("", NULL);
    if (bytes == NULL) {
        g_propagate_error(error, g_steal_pointer(&problem));
        return NULL;
    }

    MlnBackup *backup = mln_backup_parse(bytes, &problem);

    if (backup == NULL) {
        mln_set_invalid_error(error,
                              _("The file is not a sound backup, so it was not overwritten. %s"),
                              problem->message);
        mln_file_prefix_error(error, path);
    }
    return backup;
}

gboolean
mln_backup_check_path(const char *path, GError **error)
{
    g_autoptr(MlnBackup) earlier = load_earlier(path, error);

    return earlier != NULL && mln_file_check_writable(path, MLN_FILE_BACKUP, error);
}

gboolean
mln_backup_save(const MlnBackup *self, const char *path, GError **error)
{
    g_autoptr(MlnFileLock) lock = mln_file_lock(path, error);
    g_autoptr(MlnBackup) earlier = lock != NULL ? load_earlier(path, error) : NULL;

    if (earlier == NULL)
        return FALSE;

    g_autoptr(MlnBackup) merged = mln_backup_origin_check_update(earlier, self, error)
                                      ? mln_backup_merge(earlier, self)
                                      : NULL;
    g_autoptr(GBytes) json = merged != NULL ? mln_backup_format(merged, error) : NULL;

    if (json == NULL) {
        mln_file_prefix_error(error, path);
        return FALSE;
    }
    return mln_file_lock_write(lock, MLN_FILE_BACKUP, g_bytes_get_data(json, NULL),
                               g_bytes_get_size(json), error);
}

static void
load_in_thread(GTask *task, gpointer source, gpointer path, GCancellable *cancellable)
{
    GError *error = NULL;
    MlnBackup *backup = mln_backup_load(path, &error);

    if (backup != NULL)
        g_task_return_pointer(task, backup, (GDestroyNotify)mln_backup_unref);
    else
        g_task_return_error(task, error);
}

void
mln_backup_load_async(const char *path, GCancellable *cancellable, GAsyncReadyCallback callback,
                      gpointer data)
{
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, data);

    g_task_set_task_data(task, g_strdup(path), g_free);
    g_task_run_in_thread(task, load_in_thread);
}

MlnBackup *
mln_backup_load_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}

static void
save_in_thread(GTask *task, gpointer source, gpointer backup, GCancellable *cancellable)
{
    GError *error = NULL;

    if (mln_backup_save(backup, g_object_get_data(G_OBJECT(task), "path"), &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

void
mln_backup_save_async(MlnBackup *self, const char *path, GAsyncReadyCallback callback,
                      gpointer data)
{
    g_autoptr(GTask) task = g_task_new(NULL, NULL, callback, data);

    g_object_set_data_full(G_OBJECT(task), "path", g_strdup(path), g_free);
    g_task_set_task_data(task, mln_backup_ref(self), (GDestroyNotify)mln_backup_unref);
    g_task_run_in_thread(task, save_in_thread);
}

gboolean
mln_backup_save_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}
