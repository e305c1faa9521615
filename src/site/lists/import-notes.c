#include "site/lists/import-notes.h"

#include "site/lists/credentials.h"
#include "site/site-private.h"

#include <glib/gi18n.h>
#include <string.h>

static void
append_line(GString *notes, const char *line)
{
    if (*line != '\0')
        g_string_append_printf(notes, "%s%s", notes->len > 0 ? "\n" : "", line);
}

/* Each cell by itself, so that a lone "Password:" takes no other column with it. */
static gboolean
append_public(GString *notes, const char *text, guint line, MlnRemarks *remarks, GError **error)
{
    if (*text == '\0')
        return TRUE;

    g_autofree char *composed = g_utf8_normalize(text, -1, G_NORMALIZE_NFC);

    if (!mln_site_check_notes(composed, error))
        return FALSE;

    g_autofree char *public = mln_credentials_strip(composed);

    if (!g_str_equal(public, composed))
        mln_remarks_add(remarks, line,
                        _("Credentials in the text are left out, since they are never stored."));
    append_line(notes, public);
    return TRUE;
}

static char *
dup_label(const char *heading)
{
    if (*heading == '\0' || g_utf8_strlen(heading, -1) > MLN_NAME_LENGTH_MAX)
        return g_strdup("");

    g_autofree char *composed = g_utf8_normalize(heading, -1, G_NORMALIZE_NFC);

    return g_strconcat(g_strdelimit(composed, "\n", ' '), ": ", NULL);
}

static gboolean
has_label_of(const char *line, const GPtrArray *labels)
{
    for (guint i = 0; i < labels->len; i++) {
        const char *label = labels->pdata[i];

        if (*label != '\0' && g_ascii_strncasecmp(line, label, strlen(label)) == 0)
            return TRUE;
    }
    return FALSE;
}

static char *
merge(const char *present, const char *own, const char *extras, const GPtrArray *labels, guint line,
      MlnRemarks *remarks)
{
    g_autofree char *fresh_text = g_strjoin("\n", own, extras, NULL);
    g_auto(GStrv) fresh = g_strsplit(fresh_text, "\n", 0);
    g_auto(GStrv) old = g_strsplit(present, "\n", 0);
    GString *notes = g_string_new(own);
    gboolean news = FALSE;

    for (guint i = 0; fresh[i] != NULL; i++)
        news |= *fresh[i] != '\0' && !g_strv_contains((const char *const *)old, fresh[i]);
    if (!news)
        return g_string_free(g_string_assign(notes, present), FALSE);

    for (guint i = 0; old[i] != NULL; i++) {
        if (g_strv_contains((const char *const *)fresh, old[i]) || has_label_of(old[i], labels))
            continue;
        if (*own == '\0' || strstr(old[i], ": ") != NULL) {
            append_line(notes, old[i]);
        } else if (*old[i] != '\0') {
            g_autofree char *public = mln_credentials_strip(old[i]);

            mln_remarks_add(remarks, line, _("The row's notes replace “%s”."), public);
        }
    }
    append_line(notes, extras);
    return g_string_free(notes, FALSE);
}

char *
mln_import_dup_notes(const MlnListLayout *layout, const MlnRecord *record,
                     const gboolean spilled[MLN_LIST_N_SINGLE], const char *present,
                     MlnRemarks *remarks, GError **error)
{
    const guint line = record->row->line;
    g_autoptr(GString) own = g_string_new(NULL);
    g_autoptr(GString) extras = g_string_new(NULL);
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);

    if (!append_public(own, record->values[MLN_LIST_NOTES], line, remarks, error))
        return NULL;
    for (guint i = 0; i < layout->n_columns; i++) {
        const MlnListField field = layout->columns[i].field;
        const char *cell = field == MLN_LIST_EXTRA ? mln_sheet_row_get(record->row, (int)i)
                           : field == MLN_LIST_ROOM || (field < MLN_LIST_N_SINGLE && spilled[field])
                               ? record->values[field]
                               : "";

        if (*cell == '\0' || g_str_equal(cell, MLN_SHEET_NO_RESULT))
            continue;

        char *label = dup_label(layout->columns[i].heading);
        g_autofree char *text = g_strconcat(label, cell, NULL);

        g_ptr_array_add(labels, label);
        if (!append_public(extras, text, line, remarks, error))
            return NULL;
    }

    /* An export has all of the notes, so what has been deleted from it is meant to go. */
    if (layout->is_export && present != NULL && own->len > 0 && extras->len == 0) {
        g_autofree char *exported = mln_credentials_strip(present);

        return g_strdup(g_str_equal(exported, own->str) ? present : own->str);
    }

    g_autofree char *notes =
        merge(present != NULL ? present : "", own->str, extras->str, labels, line, remarks);

    return mln_site_check_notes(notes, error) ? g_steal_pointer(&notes) : NULL;
}
