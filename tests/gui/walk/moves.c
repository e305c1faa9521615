#include "moves.h"

#include "gui/jobs/job-runner.h"
#include "gui/wall/view.h"
#include "site/calibration-record.h"
#include "widgets.h"

#define PICK(self, array) ((array)[roll(self, G_N_ELEMENTS(array))])

static guint
roll(Walk *self, guint sides)
{
    return g_rand_int_range(self->dice, 0, (int)sides);
}

/* Borrowed; NULL if the list is empty. */
static gpointer
pick_item(Walk *self, GListModel *list)
{
    const guint count = g_list_model_get_n_items(list);
    g_autoptr(GObject) item = count > 0 ? g_list_model_get_item(list, roll(self, count)) : NULL;

    return item;
}

static void
accept_dialog(Walk *self, GtkWidget *view)
{
    GtkWindow *dialog = walk_find_dialog(self->window);
    g_autofree char *name = g_strdup_printf("New %u", g_rand_int(self->dice));

    if (dialog == NULL)
        return;
    walk_pin_address(dialog, self->address);
    walk_type(dialog, "Name", name);
    walk_accept(dialog);
}

static void
work_any(Walk *self, GtkWidget *view)
{
    walk_work_any(view, GTK_TYPE_WIDGET, self->dice);
}

static void
slide_any(Walk *self, GtkWidget *view)
{
    walk_work_any(view, GTK_TYPE_SCALE, self->dice);
}

static void
spin_any(Walk *self, GtkWidget *view)
{
    walk_work_any(view, GTK_TYPE_SPIN_BUTTON, self->dice);
}

static void
copy_color(Walk *self, GtkWidget *view)
{
    gtk_widget_activate_action(view, "color.copy-all", NULL);
}

static void
nudge_bezels(Walk *self, GtkWidget *view)
{
    for (int bezels = 0; bezels < 2; bezels++)
        gtk_widget_activate_action(view, "layout.nudge-bezels", "(ii)", bezels, 1);
}

/* A run is seldom left alone for long enough to leave a record. */
static void
undo_calibration(Walk *self, GtkWidget *view)
{
    MlnDisplay *display = mln_wall_view_get_display(MLN_WALL_VIEW(view));
    g_autoptr(MlnCalibrationRecord) record = mln_calibration_record_new();

    record->date = g_date_time_new_now_local();
    record->target = record->before = record->after = (MlnXyz){95, 100, 109};
    mln_values_set_int(record->former, "brightness", 60);
    if (display != NULL && mln_display_get_calibration(display) == NULL)
        mln_display_push_calibration(display, record);
    gtk_widget_activate_action(view, "sensor.undo", NULL);
    accept_dialog(self, view);
}

static void
send_bytes(Walk *self, GtkWidget *view)
{
    GtkWidget *bar = walk_reveal(view, "MlnRawSendBar");

    if (bar != NULL) {
        walk_type(bar, NULL, "19");
        walk_work_any(bar, GTK_TYPE_WIDGET, self->dice);
    }
}

static void
write_selection(Walk *self, const char *name, const char *value)
{
    const GPtrArray *displays = mln_selection_get_displays(mln_window_get_selection(self->window));
    g_autoptr(MlnValues) values = mln_values_new_with(name, value, NULL);

    if (displays->len > 0)
        mln_window_write_async(self->window, displays, values, NULL, NULL);
}

static void
switch_on(Walk *self, GtkWidget *view)
{
    write_selection(self, "power", "on");
}

static void
switch_off(Walk *self, GtkWidget *view)
{
    write_selection(self, "power", "off");
}

static void
reset(Walk *self, GtkWidget *view)
{
    write_selection(self, "factory-reset", "");
    accept_dialog(self, view);
}

const Start walk_starts[] = {
    {"Sending “Power”", "Gone", NULL, NULL, NULL, switch_on},
    {"Reading standby modes", "Hall", NULL, NULL, NULL, switch_off},
    {"Sending “Factory reset”", "Desk", NULL, NULL, NULL, reset},
    {"Sending bytes", "Desk", NULL, "traffic.show", NULL, send_bytes},
    {"Recalling", NULL, NULL, "preset.recall", "Day", NULL},
    {"Capturing a preset", "wall", NULL, "preset.new", NULL, accept_dialog},
    {"Backing up", "Desk", NULL, "backup.selection", NULL, NULL},
    {"Comparing", "Desk", NULL, "backup.compare-selection", NULL, NULL},
    {"Restoring", "page:backups", "MlnBackupsPage", NULL, NULL, work_any},
    {"Cloning settings", "Hall", NULL, "backup.clone", NULL, accept_dialog},
    {"Reading for the report", NULL, NULL, "report.save", "html", NULL},
    {"Recording replies", "Desk", NULL, "record.save", NULL, NULL},
    {"Scanning", NULL, NULL, "scan.open", NULL, accept_dialog},
    {"Applying the wall", "wall", "MlnLayoutView", "layout.apply", NULL, NULL},
    {"Applying the layout", "wall", "MlnZonesView", "zones.apply", NULL, work_any},
    {"Writing settings", "wall", "MlnLayoutView", NULL, NULL, nudge_bezels},
    {"Reading the wall", "wall", "MlnLayoutView", "layout.read", NULL, accept_dialog},
    {"Identifying", "wall", "MlnLayoutView", "layout.map-by-blinking", NULL, accept_dialog},
    {"Trimming the color", "wall", "MlnColorView", NULL, NULL, spin_any},
    {"Copying color trims", "wall", "MlnColorView", "color.refer", NULL, copy_color},
    {"Measuring", "wall", "MlnSensorView", "sensor.measure", NULL, accept_dialog},
    {"Calibrating", "wall", "MlnSensorView", "sensor.calibrate", NULL, accept_dialog},
    {"Undoing the calibration", "wall", "MlnSensorView", NULL, NULL, undo_calibration},
    {"Dimming", "wall", "MlnOperateView", NULL, NULL, slide_any},
    {"Setting switch-on delays", "wall", "MlnOperateView", "operate.store-delays", NULL, NULL},
    {"Locking", "wall", "MlnOperateView", "operate.lock", NULL, NULL},
    {0},
};

static gboolean
select_item(Walk *self, const char *name)
{
    MlnSite *site = mln_window_get_site(self->window);
    gpointer item = g_str_equal(name, "wall") ? pick_item(self, mln_site_get_walls(site))
                                              : mln_site_find_display(site, name);

    if (item != NULL)
        mln_window_select(self->window, item);
    else
        mln_window_select_keys(self->window, (const char *const[]){name, NULL});
    return item != NULL || g_str_has_prefix(name, "page:");
}

void
walk_start(Walk *self, const Start *start)
{
    if (start->item != NULL && !select_item(self, start->item))
        return;

    GtkWidget *view =
        start->view != NULL ? walk_reveal(self->window, start->view) : GTK_WIDGET(self->window);

    if (view != NULL && start->action != NULL)
        gtk_widget_activate_action(view, start->action, start->target ? "s" : NULL, start->target);
    if (view != NULL && start->then != NULL)
        start->then(self, view);
}

/* Mostly one of those on show, which the latest job is likely to be working on. */
static MlnDisplay *
pick_display(Walk *self)
{
    const GPtrArray *shown = mln_selection_get_displays(mln_window_get_selection(self->window));

    if (shown->len > 0 && roll(self, 4) > 0)
        return shown->pdata[roll(self, shown->len)];
    return pick_item(self, mln_site_get_displays(mln_window_get_site(self->window)));
}

static void
edit_display(Walk *self)
{
    static const char *const profiles[] = {MLN_PROFILE_AUTO, MLN_PROFILE_AUTO, "philips-sicp2",
                                           "agneovo-smq", "a6-signage"};
    MlnDisplay *display = pick_display(self);

    if (display == NULL)
        return;

    MlnDisplayConfig config = *mln_display_get_config(display);
    const guint what = roll(self, 6);

    if (what == 0) {
        config.id = 1 + roll(self, 6);
    } else if (what == 1) {
        config.name = "Renamed";
    } else if (what > 2) {
        config.profile = PICK(self, profiles);
        config.stride = 0;
    }
    mln_site_edit_display(mln_window_get_site(self->window), display,
                          what == 2 ? self->address : NULL, NULL, &config, NULL);
}

static void
rewrite_file(Walk *self, gboolean pristine)
{
    const char *path = mln_store_get_path(mln_window_get_store(self->window));
    g_autoptr(GString) text = g_string_new_len(g_bytes_get_data(self->pristine, NULL),
                                               (gssize)g_bytes_get_size(self->pristine));

    if (!pristine && roll(self, 2) == 0)
        g_string_replace(text, "\"philips-sicp2\"", "\"auto\"", 0);
    else if (!pristine)
        g_string_replace(text, "Tile", "Screen", 0);
    if (path != NULL && g_str_has_prefix(path, self->folder))
        g_file_set_contents_full(path, text->str, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL);
}

const char *
walk_disturb_from_outside(Walk *self)
{
    rewrite_file(self, roll(self, 2) == 0);
    return "another program saves the site";
}

static const char *
activate(Walk *self, const char *action)
{
    gtk_widget_activate_action(GTK_WIDGET(self->window), action, NULL);
    return action;
}

const char *
walk_disturb(Walk *self)
{
    static const char *const actions[] = {
        "site.edit", "site.edit-connection", "site.edit-groups", "site.add-display",
        "walls.new", "win.refresh",          "file.save",        "file.save-as",
        "file.new",  "sheet.export",         "backup.site",      "timer.list"};
    static const char *const sites[] = {"site.json", "other.json"};
    g_autofree char *site = g_build_filename(self->folder, PICK(self, sites), NULL);
    MlnDisplay *display = pick_display(self);

    switch (roll(self, 16)) {
    case 0:
    case 1:
        edit_display(self);
        return "edit";
    case 2:
        if (display != NULL)
            mln_window_select(self->window, roll(self, 3) > 0
                                                ? (gpointer)display
                                                : mln_display_get_connection(display));
        return activate(self, "site.remove");
    case 3:
        return activate(self, "site.remove");
    case 4:
    case 5:
        return activate(self, "site.undo");
    case 6:
        return walk_disturb_from_outside(self);
    case 7:
    case 8:
        rewrite_file(self, TRUE);
        return activate(self, "file.reload");
    case 9:
        gtk_widget_activate_action(GTK_WIDGET(self->window), "file.open-recent", "^ay", site);
        return "switch";
    case 10:
        return activate(self, PICK(self, actions));
    case 11:
        select_item(self, "page:overview");
        return "overview";
    default:
        walk_work_any(self->window, GTK_TYPE_WIDGET, self->dice);
        return "press";
    }
}

const char *
walk_answer(Walk *self, GtkWindow *dialog)
{
    const guint what = roll(self, 8);

    walk_pin_address(dialog, self->address);
    if (what == 0)
        return walk_disturb_from_outside(self);
    if (what < 3)
        gtk_window_close(dialog);
    else if (what < 5)
        walk_work_any(dialog, GTK_TYPE_WIDGET, self->dice);
    else
        walk_accept(dialog);
    return "answer";
}
