#include "app/panels/result-list.h"

#include "app/results/result-row.h"
#include "app/widgets/widgets.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* The model holds only blanks, and rows read `listed` by position. A live plan then changes the
 * text of the rows in sight, and leaves the scroll position and the focus alone. */
struct _EchResultList {
  AdwBin parent_instance;
  EchSession *session;
  GArray *listed;
  GtkStringList *blanks;
  GtkSelectionModel *selection;
  GPtrArray *bound; /* GtkListItem */
  gboolean syncing;
};

G_DEFINE_FINAL_TYPE(EchResultList, ech_result_list, ADW_TYPE_BIN)

static const EchListed *listed_at(EchResultList *self, guint position) {
  return &g_array_index(self->listed, EchListed, position);
}

static void set_up_row(EchResultList *self, GtkListItem *item) {
  gtk_list_item_set_child(item, ech_result_row_new(self->session));
}

static void fill_row(gpointer item, gpointer data) {
  EchResultList *self = data;
  if (gtk_list_item_get_position(item) >= self->listed->len)
    return;
  const EchListed *listed = listed_at(self, gtk_list_item_get_position(item));
  ech_result_row_show(ECH_RESULT_ROW(gtk_list_item_get_child(item)), listed->level, listed->title,
                      listed->subtitle, listed->value, listed->has_gauge ? listed->fullness : NAN);
  gtk_list_item_set_selectable(item, listed->site_id != NULL);
}

static void bind_row(EchResultList *self, GtkListItem *item) {
  g_ptr_array_add(self->bound, item);
  fill_row(item, self);
}

static void unbind_row(EchResultList *self, GtkListItem *item) {
  g_ptr_array_remove_fast(self->bound, item);
}

/* The site's index in the problem on show, which may be newer than the summary, or -1. */
static int find_site(EchResultList *self, guint position) {
  const char *id = listed_at(self, position)->site_id;
  const EchProblem *problem = ech_session_get_problem(self->session);
  return id ? ech_places_find(ech_problem_get_places(problem, ECH_ROLE_SITES), id) : -1;
}

static void show_selection(EchResultList *self) {
  if (self->syncing)
    return;
  const GtkBitset *sites = ech_session_get_selection(self->session, ECH_ROLE_SITES);
  g_autoptr(GtkBitset) rows = gtk_bitset_new_empty();
  g_autoptr(GtkBitset) all = gtk_bitset_new_range(0, self->listed->len);
  for (guint i = 0; i < self->listed->len && !gtk_bitset_is_empty(sites); i++) {
    int site = find_site(self, i);
    if (site >= 0 && gtk_bitset_contains(sites, site))
      gtk_bitset_add(rows, i);
  }
  self->syncing = TRUE;
  gtk_selection_model_set_selection(self->selection, rows, all);
  self->syncing = FALSE;
}

static void take_selection(EchResultList *self) {
  if (self->syncing)
    return;
  g_autoptr(GtkBitset) sites = gtk_bitset_new_empty();
  for (guint i = 0; i < self->listed->len; i++) {
    int site = gtk_selection_model_is_selected(self->selection, i) ? find_site(self, i) : -1;
    if (site >= 0)
      gtk_bitset_add(sites, site);
  }
  self->syncing = TRUE;
  ech_session_select(self->session, NULL, sites);
  self->syncing = FALSE;
  ech_session_reveal_selection(self->session);
}

void ech_result_list_show(EchResultList *self, const EchSummary *summary) {
  guint before = self->listed->len, after = summary->listed->len;
  g_array_unref(self->listed);
  self->listed = g_array_ref(summary->listed);
  guint kept = MIN(before, after);
  g_autofree const char **added = g_new0(const char *, after - kept + 1);
  for (guint i = 0; i < after - kept; i++)
    added[i] = "";
  gtk_string_list_splice(self->blanks, kept, before - kept, added);
  g_ptr_array_foreach(self->bound, fill_row, self);
  show_selection(self);
}

EchResultList *ech_result_list_new(EchSession *session) {
  EchResultList *self = g_object_new(ECH_TYPE_RESULT_LIST, "vexpand", TRUE, NULL);
  self->session = g_object_ref(session);
  ech_follow(session, "selection-changed", show_selection, self);
  return self;
}

static void ech_result_list_finalize(GObject *object) {
  EchResultList *self = ECH_RESULT_LIST(object);
  g_object_unref(self->session);
  g_array_unref(self->listed);
  g_object_unref(self->selection);
  g_ptr_array_unref(self->bound);
  G_OBJECT_CLASS(ech_result_list_parent_class)->finalize(object);
}

static void ech_result_list_class_init(EchResultListClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = ech_result_list_finalize;
}

static void ech_result_list_init(EchResultList *self) {
  self->listed = g_array_new(FALSE, FALSE, sizeof(EchListed));
  self->bound = g_ptr_array_new();
  self->blanks = gtk_string_list_new(NULL);
  self->selection = GTK_SELECTION_MODEL(gtk_multi_selection_new(G_LIST_MODEL(self->blanks)));
  ech_follow(self->selection, "selection-changed", take_selection, self);

  GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
  ech_follow(factory, "setup", set_up_row, self);
  ech_follow(factory, "bind", bind_row, self);
  ech_follow(factory, "unbind", unbind_row, self);
  GtkWidget *view = gtk_list_view_new(g_object_ref(self->selection), factory);
  gtk_widget_add_css_class(view, "navigation-sidebar");
  gtk_widget_add_css_class(view, "result-list");
  ech_set_accessible_name(view, _("Open sites or staff"));
  adw_bin_set_child(ADW_BIN(self),
                    g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view, "hscrollbar-policy",
                                 GTK_POLICY_NEVER, "min-content-height", 130, NULL));
}
