/* The target for workbooks. Checksums would stop nearly every changed archive at the door, so the
 * input is the XML of the parts, parted by form feeds, and is packed here. */
#include "targets.h"

#include <string.h>
#include <zip.h>

#define LINK(id, type, target) "<Relationship Id='" id "' Type='x/" type "' Target='" target "'/>"

/* In the order of the input, with what stands for a part that it lacks. */
static const char *const parts[][2] = {
    {"xl/1.xml", "<worksheet/>"},
    {"xl/strings.xml", "<sst/>"},
    {"xl/styles.xml", "<styleSheet/>"},
    {"xl/workbook.xml",
     "<workbook><sheet name='One' id='1'/><sheet name='Two' id='2'/></workbook>"},
    {"xl/2.xml", "<worksheet/>"},
    {"xl/_rels/workbook.xml.rels",
     "<Relationships>" LINK("1", "worksheet", "1.xml") LINK("2", "worksheet", "/xl/2.xml") LINK(
         "3", "sharedStrings", "strings.xml") LINK("4", "styles", "styles.xml") "</Relationships>"},
    {"_rels/.rels",
     "<Relationships>" LINK("1", "officeDocument", "xl/workbook.xml") "</Relationships>"},
};

static GBytes *
pack(GStrv texts)
{
    zip_source_t *buffer = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = zip_open_from_source(buffer, ZIP_TRUNCATE, NULL);
    zip_stat_t status;

    zip_source_keep(buffer);
    for (guint i = 0; i < G_N_ELEMENTS(parts); i++) {
        const char *text = i < g_strv_length(texts) ? texts[i] : parts[i][1];
        const zip_int64_t index =
            zip_file_add(zip, parts[i][0], zip_source_buffer(zip, text, strlen(text), 0), 0);

        g_assert_cmpint(zip_set_file_compression(zip, index, ZIP_CM_STORE, 0), ==, 0);
    }
    g_assert_cmpint(zip_close(zip), ==, 0);
    g_assert_cmpint(zip_source_stat(buffer, &status), ==, 0);

    char *data = g_malloc(status.size);

    g_assert_cmpint(zip_source_open(buffer), ==, 0);
    g_assert_cmpint(zip_source_read(buffer, data, status.size), ==, status.size);
    zip_source_close(buffer);
    zip_source_free(buffer);
    return g_bytes_new_take(data, status.size);
}

void
fuzz_xlsx(GBytes *input)
{
    g_autofree char *text = fuzz_dup_text(input);
    g_auto(GStrv) texts = g_strsplit(text, "\f", G_N_ELEMENTS(parts));
    g_autoptr(GBytes) workbook = pack(texts);

    /* That target takes any kind of list. */
    fuzz_csv(workbook);
}
