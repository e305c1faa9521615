/* What must hold for all built-in profiles together: values go there and back, and a name means
 * one thing and has a label. */
#include "protocol/codec.h"
#include "protocol/field.h"
#include "protocol/profile/catalog.h"
#include "protocol/vocabulary/tables.h"

#define BUILT_IN_PROFILES 7
#define SEED 20170101
#define LISTS_PER_FIELD 50
#define BLOCKS_PER_COMMAND 100
#define MINUTES_PER_DAY (24 * 60)

static const MlnChoice *
choice_at(const MlnField *field, guint index)
{
    return &g_array_index(field->choices, MlnChoice, index);
}

/* Whether decoding gives this name, and a set may carry it. */
static gboolean
is_canonical(const MlnField *field, guint index)
{
    for (guint i = 0; i < index; i++) {
        if (choice_at(field, i)->code == choice_at(field, index)->code)
            return FALSE;
    }
    return choice_at(field, index)->use != MLN_CHOICE_REPORTED;
}

static void
add_dates(GPtrArray *all, const MlnField *field)
{
    GDate day;

    g_date_clear(&day, 1);
    g_date_set_dmy(&day, 1, G_DATE_JANUARY, field->min);
    for (; g_date_get_year(&day) <= field->max; g_date_add_days(&day, 1))
        g_ptr_array_add(all, g_strdup_printf("%d-%02d-%02d", g_date_get_year(&day),
                                             g_date_get_month(&day), g_date_get_day(&day)));
}

static void
add_flag_sets(GPtrArray *all, const MlnField *field)
{
    g_ptr_array_add(all, g_strdup("none"));
    for (guint bits = 1; bits < 1u << field->choices->len; bits++) {
        GString *text = g_string_new(NULL);
        for (guint i = 0; i < field->choices->len; i++) {
            if (bits & (1u << i))
                g_string_append_printf(text, "%s%s", text->len ? "," : "",
                                       choice_at(field, i)->name);
        }
        g_ptr_array_add(all, g_string_free(text, FALSE));
    }
}

static void
add_lists(GPtrArray *all, const MlnField *field, GRand *dice)
{
    int n_choices = (int)field->choices->len;

    for (guint i = 0; i < LISTS_PER_FIELD; i++) {
        int first = g_rand_int_range(dice, 0, n_choices);
        int length = g_rand_int_range(dice, 1, MIN((int)field->width, n_choices) + 1);
        GString *text = g_string_new(choice_at(field, first)->name);
        for (int j = 1; j < length; j++)
            g_string_append_printf(text, ",%s", choice_at(field, (first + j) % n_choices)->name);
        g_ptr_array_add(all, g_string_free(text, FALSE));
    }
}

static char *
make_text(const MlnField *field, GRand *dice)
{
    const int byte = g_rand_int_range(dice, 0, 256);

    if (field->format == MLN_TEXT_IPV4)
        return g_strdup_printf("192.0.2.%d", byte);
    if (field->format == MLN_TEXT_MAC)
        return g_strdup_printf("00:00:5E:00:53:%02X", byte);
    if (field->format == MLN_TEXT_DIGITS)
        return g_strdup_printf("%0*d", (int)field->width, byte);
    return g_strdup_printf("Model %d/00", byte);
}

/* Every value of the field; of lists and text, a sample. */
static GPtrArray *
list_values(const MlnField *field, GRand *dice)
{
    GPtrArray *all = g_ptr_array_new_with_free_func(g_free);

    for (guint i = 0; i < field->choices->len; i++) {
        if (is_canonical(field, i))
            g_ptr_array_add(all, g_strdup(choice_at(field, i)->name));
    }
    switch (field->type) {
    case MLN_FIELD_NUMBER:
    case MLN_FIELD_WALL_COLUMNS:
    case MLN_FIELD_WALL_ROWS:
        for (int value = field->min; value <= field->max; value += MAX(field->scale, 1))
            g_ptr_array_add(all, g_strdup_printf("%d", value));
        break;
    case MLN_FIELD_TIME:
        for (int minute = 0; minute < MINUTES_PER_DAY; minute++)
            g_ptr_array_add(all, g_strdup_printf("%02d:%02d", minute / 60, minute % 60));
        break;
    case MLN_FIELD_DATE:
        add_dates(all, field);
        break;
    case MLN_FIELD_FLAGS:
        add_flag_sets(all, field);
        break;
    case MLN_FIELD_LIST:
        add_lists(all, field, dice);
        break;
    case MLN_FIELD_TEXT:
        g_ptr_array_add(all, make_text(field, dice));
        break;
    case MLN_FIELD_CHOICE:
    case MLN_FIELD_NONE:
        break;
    }
    return all;
}

static void
check_each_value(const MlnField *field, const GPtrArray *all)
{
    for (guint i = 0; i < all->len; i++) {
        const char *value = g_ptr_array_index(all, i);
        g_autofree char *checked = mln_field_check(field, value, NULL);
        MlnPayload payload = {0};

        g_assert_cmpstr(checked, ==, value);
        g_assert_true(mln_field_encode(field, value, &payload));

        g_autofree char *decoded = mln_field_decode(field, &payload);
        g_assert_cmpstr(decoded, ==, value);
    }
}

static MlnValues *
through_the_wire(const MlnProfile *profile, const MlnCommand *command, const MlnValues *values,
                 MlnDirection direction)
{
    MlnTarget target = {profile, 1, 0};
    MlnFrame sent, heard;
    guint8 bytes[MLN_FRAME_MAX];
    gboolean is_get;

    if (direction == MLN_DIRECTION_REPLY)
        mln_codec_encode_report(&target, command, values, &sent);
    else
        g_assert_true(mln_codec_encode_set(&target, command, values, NULL, &sent, NULL));

    gsize size = mln_frame_encode(&sent, bytes);
    g_assert_cmpint(mln_frame_parse(profile->framing, direction, bytes, size, &heard, &size), ==,
                    MLN_PARSE_OK);
    if (direction == MLN_DIRECTION_REPLY)
        return mln_codec_decode_report(command, &heard.payload);

    const MlnCommand *matched = mln_codec_match_request(profile, &heard, &is_get);
    g_assert_cmpstr(matched->name, ==, command->name);
    g_assert_true(matched == command && !is_get);
    return mln_codec_decode_set(command, &heard.payload);
}

/* Each value alone, then random blocks, in which no field may disturb its neighbours. */
static void
check_layout(const MlnProfile *profile, const MlnCommand *command, MlnDirection direction)
{
    const GArray *fields =
        direction == MLN_DIRECTION_REPLY ? command->report_fields : command->set_fields;
    g_autoptr(GRand) dice = g_rand_new_with_seed(SEED);
    g_autoptr(GPtrArray) ranges = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);

    for (guint i = 0; i < fields->len; i++) {
        const MlnField *field = mln_fields_at(fields, i);
        g_ptr_array_add(ranges, list_values(field, dice));
        /* Columns and rows are one byte, and have no code apart. */
        if (field->type != MLN_FIELD_WALL_COLUMNS && field->type != MLN_FIELD_WALL_ROWS)
            check_each_value(field, g_ptr_array_index(ranges, i));
    }
    for (guint round = 0; round < BLOCKS_PER_COMMAND; round++) {
        g_autoptr(MlnValues) values = mln_values_new();
        for (guint i = 0; i < fields->len; i++) {
            const GPtrArray *all = g_ptr_array_index(ranges, i);
            if (all->len > 0)
                mln_values_set(values, mln_fields_at(fields, i)->name,
                               g_ptr_array_index(all, g_rand_int_range(dice, 0, (int)all->len)));
        }
        if (!mln_codec_check_rules(command, values, NULL))
            continue;

        g_autoptr(MlnValues) back = through_the_wire(profile, command, values, direction);
        for (guint i = 0; i < mln_values_get_size(values); i++) {
            const char *name = mln_values_get_name_at(values, i);
            const MlnField *field = mln_fields_find(fields, name);
            g_autofree char *sent = mln_field_strip_padding(field, mln_values_get_at(values, i));
            g_autofree char *heard = mln_field_strip_padding(field, mln_values_get(back, name));

            g_assert_cmpstr(heard, ==, sent);
        }
    }
}

static void
test_there_and_back(gconstpointer data)
{
    const MlnProfile *profile = data;

    for (guint i = 0; i < profile->commands->len; i++) {
        const MlnCommand *command = g_ptr_array_index(profile->commands, i);
        if (command->flags & MLN_COMMAND_DECODE_ONLY)
            continue;
        if (command->get.present)
            check_layout(profile, command, MLN_DIRECTION_REPLY);
        for (guint k = 0; command->parts != NULL && k < command->parts->len; k++)
            check_layout(profile, command->parts->pdata[k], MLN_DIRECTION_REQUEST);
        if (command->set.present && command->parts == NULL)
            check_layout(profile, command, MLN_DIRECTION_REQUEST);
    }
}

static void
test_all_load(void)
{
    g_assert_cmpstr(mln_catalog_get_problems()[0], ==, NULL);
    g_assert_cmpuint(mln_catalog_get_all()->len, ==, BUILT_IN_PROFILES);
}

/* MlnSetting, of every profile. */
static GPtrArray *
list_settings(void)
{
    const GPtrArray *profiles = mln_catalog_get_all();
    GPtrArray *all = g_ptr_array_new();

    for (guint i = 0; i < profiles->len; i++) {
        const MlnProfile *profile = g_ptr_array_index(profiles, i);
        g_ptr_array_extend(all, profile->settings, NULL, NULL);
    }
    return all;
}

static void
test_setting_labels(void)
{
    g_autoptr(GPtrArray) settings = list_settings();
    g_autoptr(GHashTable) used = g_hash_table_new(NULL, NULL);

    for (guint i = 0; i < settings->len; i++) {
        const MlnSetting *setting = g_ptr_array_index(settings, i);
        const MlnTerm *term = mln_vocabulary_find(setting->name);
        if (term == NULL)
            g_test_fail_printf("%s has no label", setting->name);
        g_hash_table_add(used, (gpointer)term);
    }
    /* Of two entries with one name, look-up finds only one, so this catches those too. */
    for (gsize i = 0; i < mln_vocabulary_n_terms; i++) {
        if (!g_hash_table_contains(used, &mln_vocabulary_terms[i]))
            g_test_fail_printf("%s is unused", mln_vocabulary_terms[i].name);
    }
}

static void
collect_value_names(GHashTable *used, const GArray *fields, const char *setting)
{
    const MlnField *field = mln_fields_find(fields, setting);

    for (guint i = 0; field != NULL && i < field->choices->len; i++) {
        const char *name = choice_at(field, i)->name;
        if (mln_vocabulary_get_value_label(name) == NULL && !mln_field_is_number(field, name, NULL))
            g_test_fail_printf("%s=%s has no label", setting, name);
        g_hash_table_add(used, (gpointer)name);
    }
    for (guint i = 0; field != NULL && field->number_names != NULL && i < field->number_names->len;
         i++)
        g_hash_table_add(used, (gpointer)g_array_index(field->number_names, MlnChoice, i).name);
}

static void
test_value_labels(void)
{
    g_autoptr(GPtrArray) settings = list_settings();
    g_autoptr(GHashTable) used = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; i < settings->len; i++) {
        const MlnSetting *setting = g_ptr_array_index(settings, i);
        collect_value_names(used, setting->command->report_fields, setting->name);
        collect_value_names(used, setting->command->set_fields, setting->name);
    }
    for (gsize i = 0; i < mln_vocabulary_n_values; i++) {
        if (!g_hash_table_remove(used, mln_vocabulary_values[i].name))
            g_test_fail_printf("%s is unused, or listed twice", mln_vocabulary_values[i].name);
    }
}

static void
test_one_name_one_meaning(void)
{
    g_autoptr(GPtrArray) settings = list_settings();
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; i < settings->len; i++) {
        const MlnSetting *setting = g_ptr_array_index(settings, i);
        const MlnSetting *other = g_hash_table_lookup(seen, setting->name);

        g_hash_table_insert(seen, (gpointer)setting->name, (gpointer)setting);
        if (other == NULL)
            continue;
        g_assert_cmpint(setting->topic, ==, other->topic);
        g_assert_cmpint(setting->action, ==, other->action);
        /* An action may take a value in one family and none in another. */
        if (setting->field->type != MLN_FIELD_NONE && other->field->type != MLN_FIELD_NONE &&
            setting->field->type != other->field->type)
            g_test_fail_printf("%s has two types", setting->name);
    }
}

static void
test_risky_commands_are_flagged(void)
{
    static const struct {
        const char *name;
        MlnCommandFlags flags;
    } risks[] = {
        {"factory-reset", MLN_COMMAND_ONCE | MLN_COMMAND_DESTRUCTIVE | MLN_COMMAND_RESETS},
        {"restart", MLN_COMMAND_ONCE | MLN_COMMAND_DESTRUCTIVE | MLN_COMMAND_CUTS_LINK},
        {"power-down", MLN_COMMAND_ONCE | MLN_COMMAND_DESTRUCTIVE | MLN_COMMAND_CUTS_LINK},
        {"set-monitor-id", MLN_COMMAND_ONCE | MLN_COMMAND_DESTRUCTIVE | MLN_COMMAND_READDRESSES},
        {"assign-ids", MLN_COMMAND_ONCE | MLN_COMMAND_DESTRUCTIVE | MLN_COMMAND_READDRESSES},
        {"set-static-ip", MLN_COMMAND_ONCE | MLN_COMMAND_DESTRUCTIVE | MLN_COMMAND_MOVES},
        {"set-ip-address", MLN_COMMAND_ONCE | MLN_COMMAND_DESTRUCTIVE | MLN_COMMAND_MOVES},
        {"use-dhcp", MLN_COMMAND_ONCE | MLN_COMMAND_DESTRUCTIVE | MLN_COMMAND_MOVES},
        {"clear-schedule", MLN_COMMAND_DESTRUCTIVE},
        {"remote-key", MLN_COMMAND_ONCE},
        {"volume-step", MLN_COMMAND_ONCE},
        {"line-out-step", MLN_COMMAND_ONCE},
        {"auto-adjust", MLN_COMMAND_ONCE},
        {"power", MLN_COMMAND_STANDBY},
    };
    g_autoptr(GPtrArray) settings = list_settings();

    for (guint i = 0; i < G_N_ELEMENTS(risks); i++) {
        guint found = 0;
        for (guint j = 0; j < settings->len; j++) {
            const MlnSetting *setting = g_ptr_array_index(settings, j);
            if (!g_str_equal(setting->name, risks[i].name))
                continue;
            g_assert_cmphex(setting->command->flags & risks[i].flags, ==, risks[i].flags);
            found++;
        }
        g_assert_cmpuint(found, >, 0);
    }
}

/* Detection breaks ties by the model name, so no pattern may claim another family's. */
static void
test_model_patterns(void)
{
    const GPtrArray *profiles = mln_catalog_get_all();

    for (guint i = 0; i < profiles->len; i++) {
        const MlnProfile *profile = g_ptr_array_index(profiles, i);
        for (guint j = 0; profile->models != NULL && j < profiles->len; j++) {
            const MlnProfile *other = g_ptr_array_index(profiles, j);
            g_assert_cmpint(g_regex_match(profile->models, other->example_model, 0, NULL), ==,
                            i == j);
        }
    }
}

static void
assert_label(const char *name, const char *expected)
{
    g_autofree char *label = mln_vocabulary_dup_label(name);

    g_assert_cmpstr(label, ==, expected);
}

static void
test_look_up(void)
{
    MlnTopic topic;

    assert_label("red-gain", "Red gain");
    assert_label("schedule-3-source", "Schedule 3 source");
    assert_label("temperature2", "Second temperature sensor");
    assert_label("schedule-12-source", "schedule-12-source");
    assert_label("fog-machine", "fog-machine");
    g_assert_null(mln_vocabulary_find(""));
    g_assert_cmpstr(mln_vocabulary_get_value_label("hdmi1"), ==, "HDMI 1");
    g_assert_null(mln_vocabulary_get_value_label("hdmi9"));

    g_auto(GStrv) topics = g_strsplit("main picture color geometry pip sound input power tiling "
                                      "clock schedule locks setup network remote information",
                                      " ", 0);

    g_assert_cmpuint(g_strv_length(topics), ==, MLN_N_TOPICS);
    for (MlnTopic each = 0; each < MLN_N_TOPICS; each++) {
        g_assert_true(mln_topic_from_name(topics[each], &topic));
        g_assert_cmpint(topic, ==, each);
        g_assert_nonnull(mln_topic_get_label(each));
    }
    g_assert_false(mln_topic_from_name("weather", &topic));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);

    const GPtrArray *profiles = mln_catalog_get_all();
    for (guint i = 0; i < profiles->len; i++) {
        const MlnProfile *profile = g_ptr_array_index(profiles, i);
        for (guint j = 0; j < profile->variants->len; j++) {
            const MlnProfile *variant = g_ptr_array_index(profile->variants, j);
            g_autofree char *test = g_strdup_printf("/profiles/there-and-back/%s/stride-%u",
                                                    variant->name, variant->stride.stride);
            g_test_add_data_func(test, variant, test_there_and_back);
        }
    }
    g_test_add_func("/profiles/all-load", test_all_load);
    g_test_add_func("/profiles/one-name-one-meaning", test_one_name_one_meaning);
    g_test_add_func("/profiles/risky-commands-are-flagged", test_risky_commands_are_flagged);
    g_test_add_func("/profiles/model-patterns", test_model_patterns);
    g_test_add_func("/vocabulary/setting-labels", test_setting_labels);
    g_test_add_func("/vocabulary/value-labels", test_value_labels);
    g_test_add_func("/vocabulary/look-up", test_look_up);
    return g_test_run();
}
