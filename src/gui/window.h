/* The window. It hosts pages and lends services; features live in files of their own. All of
 * src/gui is for the main thread.
 *
 * A feature is one function, `void mln_thing_install(MlnWindow *)`, listed in feature-list.c. There
 * it adds its actions, menu items, buttons and pages with the calls below. The window always has a
 * site, but opening a file replaces it: ask for it when it is needed, or watch "notify::site".
 *
 * To run a job or write to displays, use gui/jobs/job-runner.h. See also gui/common/dialogs.h,
 * gui/common/form-dialog.h, gui/common/card.h, gui/display/setting-row.h, gui/common/state-icon.h
 * and gui/jobs/job-view.h. */
#pragma once

#include <adwaita.h>

#include "gui/selection.h"
#include "jobs/job.h"
#include "jobs/poller.h"
#include "site/store/store.h"

/* Properties, read-only: "site" (MlnSite), and "selection" (MlnSelection), which is a new object
 * whenever the sidebar's selected items or their displays change. */
#define MLN_TYPE_WINDOW (mln_window_get_type())
G_DECLARE_FINAL_TYPE(MlnWindow, mln_window, MLN, WINDOW, AdwApplicationWindow)

MlnWindow *mln_window_new(GtkApplication *application);
/* The window that a widget is in, also from within its dialogs; NULL if it is in none. */
MlnWindow *mln_window_of(gpointer widget);

/* The site. Every edit of it is saved at once. */

MlnSite *mln_window_get_site(MlnWindow *self);
MlnStore *mln_window_get_store(MlnWindow *self);
/* Closes the former site, and so cancels its work. To ask and save first, see
 * gui/site/leave-site.h. */
void mln_window_set_store(MlnWindow *self, MlnStore *store);
/* For slow work that is no job, such as saving a file. The window does not leave the site until the
 * task is dropped, and asks the work to stop through the task's cancellable. */
GTask *mln_window_begin_work(MlnWindow *self);
/* The focus is cleared whenever the selection changes, so a page sets it for each new one. */
MlnPoller *mln_window_get_poller(MlnWindow *self);

/* The selection. An item is an MlnDisplay, MlnConnection, MlnWall or MlnSidebarNode
 * (gui/sidebar/sidebar-item.h). */

/* The displays that the selected items stand for. Never NULL, but empty for a page of its own. */
MlnSelection *mln_window_get_selection(MlnWindow *self);
const GPtrArray *mln_window_get_selected_items(MlnWindow *self);
/* The selected item, if there is exactly one. */
gpointer mln_window_get_selected_item(MlnWindow *self);
void mln_window_select(MlnWindow *self, gpointer item);
/* By mln_sidebar_item_dup_key(), as in "page:overview". If none is there, the selection stays. */
void mln_window_select_keys(MlnWindow *self, const char *const *keys);
/* In a narrow window the sidebar pushes the page aside. This folds it away, as selecting does. */
void mln_window_uncover_page(MlnWindow *self);

/* Telling the user. No text is read as markup. */

void mln_window_toast(MlnWindow *self, const char *text);
/* The toast is borrowed; connect to its "button-clicked". */
AdwToast *mln_window_toast_with_button(MlnWindow *self, const char *text, const char *button);
/* "Lobby 1: the cause", with a button for all of it. `about` may be NULL. Cancelling is not told.
 */
void mln_window_toast_error(MlnWindow *self, const char *about, const GError *error);
/* Shows a running job in the bar at the foot, with Cancel, Retry Failed and Details. */
void mln_window_watch_job(MlnWindow *self, MlnJob *job);

/* Adding to the window. */

/* Shows `page` in place of the display page whenever the one selected item is of this type; the
 * sidebar lists walls already, so the wall page is mln_window_add_page(w, MLN_TYPE_WALL, page).
 * A page is mapped just while it is on show. It takes mln_window_get_selected_item() when it is
 * mapped and, while it is, on "notify::selection". An MlnDisplayPage may be put inside it, as a
 * tab. It must fit a width of 620 pixels in every language. */
void mln_window_add_page(MlnWindow *self, GType item_type, GtkWidget *page);
/* A page with its own entry at the top of the sidebar, as for an overview. */
void mln_window_add_sidebar_page(MlnWindow *self, const char *name, const char *title,
                                 const char *icon, GtkWidget *page);
/* A pane below the pages that the user can resize. Show and hide the widget itself. */
void mln_window_set_pane(MlnWindow *self, GtkWidget *pane);
/* A strip at the foot of the sidebar, and one above the pages. Both stay on show with any page. */
void mln_window_add_to_sidebar(MlnWindow *self, GtkWidget *strip);
void mln_window_add_bar(MlnWindow *self, GtkWidget *bar);

/* Makes "prefix.name" actions, whose callbacks get `data`. The map is borrowed. */
GActionMap *mln_window_add_actions(MlnWindow *self, const char *prefix, const GActionEntry *entries,
                                   int n_entries, gpointer data);
/* List the keys in ui/help-overlay.ui too. A focused entry gets them first. */
void mln_window_add_shortcut(MlnWindow *self, const char *keys, const char *action);

typedef enum {
    MLN_MENU_ADD,       /* the sidebar's + button: scan, new wall, import */
    MLN_MENU_SITE,      /* the main menu, for the whole site: export, report */
    MLN_MENU_VIEW,      /* the main menu, for panes */
    MLN_MENU_SELECTION, /* the page's menu and a right click: back up, restore */
    MLN_MENU_RECENT,
} MlnMenu;

GMenu *mln_window_get_menu(MlnWindow *self, MlnMenu menu);
/* A button on the page of an empty site. The label has a mnemonic. */
void mln_window_add_empty_button(MlnWindow *self, const char *label, const char *action);
