#include "site/display/common-setting.h"

#include "protocol/vocabulary/explanations.h"

static void
shared_clear(gpointer data)
{
    MlnCommonSetting *self = data;

    g_free(self->label);
    g_array_unref(self->field.choices);
}

MlnCommonSetting *
mln_common_setting_ref(MlnCommonSetting *self)
{
    return g_rc_box_acquire(self);
}

void
mln_common_setting_unref(MlnCommonSetting *self)
{
    g_rc_box_release_full(self, shared_clear);
}

static gboolean
field_offers(const MlnField *field, const char *value)
{
    for (guint i = 0; i < field->choices->len; i++) {
        const MlnChoice *choice = &g_array_index(field->choices, MlnChoice, i);

        if (choice->use == MLN_CHOICE_OFFERED && g_str_equal(choice->name, value))
            return TRUE;
    }
    return FALSE;
}

static gboolean
needs_whole_block(const MlnSetting *setting)
{
    const GArray *fields = setting->command->set_fields;
    guint n_named = 0, n_needed = 0;

    if (setting->command->parts != NULL)
        return TRUE;
    if (setting->action || setting->command->get.present)
        return FALSE;
    for (guint i = 0; i < fields->len; i++) {
        const MlnField *field = mln_fields_at(fields, i);

        n_named += field->name != NULL;
        n_needed += field->name != NULL && !field->has_keep && field->fallback == NULL;
    }
    return n_named > 1 && n_needed > 0;
}

static gboolean
is_scalar(MlnFieldType type)
{
    return type == MLN_FIELD_NUMBER || type == MLN_FIELD_CHOICE;
}

static void
narrow_field(MlnCommonSetting *self, const MlnField *other)
{
    MlnField *field = &self->field;

    for (guint i = field->choices->len; i-- > 0;) {
        if (!field_offers(other, mln_common_setting_get_choice(self, i)))
            g_array_remove_index(field->choices, i);
    }
    if (field->type != other->type) {
        /* A number and a choice can still have named values in common. */
        self->writable &= is_scalar(field->type) && is_scalar(other->type);
        field->type = MLN_FIELD_CHOICE;
    }
    field->min = MAX(field->min, other->min);
    field->max = MIN(field->max, other->max);
    field->scale = MAX(field->scale, other->scale);
    field->width = MIN(field->width, other->width);
    if (field->type == MLN_FIELD_NUMBER && field->min > field->max)
        field->type = MLN_FIELD_CHOICE;
}

static gboolean
has_same_names(const MlnField *a, const MlnField *b)
{
    const GArray *ours = a->number_names;
    const GArray *theirs = b->number_names;
    gboolean same = ours != NULL && theirs != NULL && ours->len == theirs->len;

    for (guint i = 0; same && i < ours->len; i++) {
        const MlnChoice *one = &g_array_index(ours, MlnChoice, i);
        const MlnChoice *other = &g_array_index(theirs, MlnChoice, i);

        same = one->code == other->code && g_str_equal(one->name, other->name);
    }
    return same;
}

/* A switch needs a value to start from, which some editions may not give. */
static gboolean
is_always_reported(const MlnSetting *setting)
{
    const GPtrArray *forms = setting->writable ? setting->command->forms : NULL;

    for (guint i = 0; forms != NULL && i < forms->len; i++) {
        const MlnCommand *form = forms->pdata[i];

        if (form->range.until == 0 && mln_fields_find(form->report_fields, setting->name) == NULL)
            return FALSE;
    }
    return setting->readable;
}

/* FALSE if nothing is left in common. */
static gboolean
narrow(MlnCommonSetting *self, const MlnSetting *setting)
{
    if (setting == NULL || setting->action != self->first->action)
        return FALSE;

    narrow_field(self, setting->field);
    if (g_strcmp0(self->explanation, mln_setting_get_explanation(setting)) != 0)
        self->explanation = mln_vocabulary_get_explanation(self->name);
    /* A bare code means something else to each family. */
    self->field.open &= setting == self->first;
    if (!has_same_names(&self->field, setting->field))
        self->field.number_names = NULL;
    self->readable &= is_always_reported(setting);
    self->writable &= setting->writable || setting->action;
    if (self->field.type == MLN_FIELD_CHOICE && self->field.choices->len == 0 && !self->field.open)
        self->writable = FALSE;
    self->flags |= setting->command->flags;
    if (self->block == NULL && needs_whole_block(setting))
        self->block = setting->command;
    return self->readable || self->writable;
}

static MlnCommonSetting *
shared_new(const MlnSetting *first)
{
    MlnCommonSetting *self = g_rc_box_new0(MlnCommonSetting);

    self->name = first->name;
    self->label = first->field->name != NULL ? mln_field_dup_label(first->field)
                                             : mln_vocabulary_dup_label(first->name);
    self->explanation = mln_setting_get_explanation(first);
    self->first = first;
    self->field = *first->field;
    self->field.choices = g_array_copy(first->field->choices);
    for (guint i = self->field.choices->len; i-- > 0;) {
        if (g_array_index(self->field.choices, MlnChoice, i).use != MLN_CHOICE_OFFERED)
            g_array_remove_index(self->field.choices, i);
    }
    self->readable = self->writable = TRUE;
    return self;
}

GPtrArray *
mln_common_settings_new(const GPtrArray *profiles)
{
    GPtrArray *list = g_ptr_array_new_with_free_func((GDestroyNotify)mln_common_setting_unref);
    const MlnProfile *first = profiles->len > 0 ? profiles->pdata[0] : NULL;

    for (guint i = 0; first != NULL && i < first->settings->len; i++) {
        MlnCommonSetting *shared = shared_new(first->settings->pdata[i]);
        gboolean common = TRUE;

        for (guint j = 0; common && j < profiles->len; j++)
            common = narrow(shared, mln_profile_find(profiles->pdata[j], shared->name));
        if (common)
            g_ptr_array_add(list, shared);
        else
            mln_common_setting_unref(shared);
    }
    return list;
}

static guint
narrow_to_edition(MlnCommonSetting *self, const MlnSetting *setting, const MlnEdition *edition)
{
    const MlnCommand *form = mln_edition_get_form(edition, setting->command);
    guint dropped = 0;

    for (guint i = self->field.choices->len; self->writable && i-- > 0;) {
        if (!mln_edition_has_value(edition, setting, mln_common_setting_get_choice(self, i))) {
            g_array_remove_index(self->field.choices, i);
            dropped++;
        }
    }
    if (setting->action && self->field.type != MLN_FIELD_NONE &&
        mln_fields_find(form->set_fields, self->name) == NULL) {
        self->field.type = MLN_FIELD_NONE;
        dropped++;
    }
    return dropped;
}

guint
mln_common_settings_narrow(GPtrArray *list, const MlnProfile *profile, const MlnEdition *edition)
{
    guint dropped = 0;

    for (guint i = list->len; i-- > 0;) {
        MlnCommonSetting *shared = list->pdata[i];
        const MlnSetting *setting = mln_profile_find(profile, shared->name);

        if (setting != NULL && mln_edition_has_setting(edition, setting)) {
            dropped += narrow_to_edition(shared, setting, edition);
        } else {
            g_ptr_array_remove_index(list, i);
            dropped++;
        }
    }
    return dropped;
}

MlnCommonSetting *
mln_common_setting_find(const GPtrArray *list, const char *name)
{
    for (guint i = 0; i < list->len; i++) {
        MlnCommonSetting *shared = list->pdata[i];

        if (g_str_equal(shared->name, name))
            return shared;
    }
    return NULL;
}

guint
mln_common_setting_get_n_choices(const MlnCommonSetting *self)
{
    return self->field.choices->len;
}

const char *
mln_common_setting_get_choice(const MlnCommonSetting *self, guint index)
{
    return g_array_index(self->field.choices, MlnChoice, index).name;
}

gboolean
mln_common_setting_offers(const MlnCommonSetting *self, const char *value)
{
    return field_offers(&self->field, value);
}

int
mln_common_setting_get_step(const MlnCommonSetting *self)
{
    return MAX(self->field.scale, 1);
}

char *
mln_common_setting_dup_value_label(const MlnCommonSetting *self, const char *value)
{
    return mln_field_dup_value_label(self->first->field, value);
}
