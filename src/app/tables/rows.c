#include "app/tables/rows.h"

#include "app/map/commands.h"

struct _EchRows {
  GObject parent;
  EchSession *session;
  EchRole role;
  GArray *order;
  gboolean selecting;
};

static void list_init(GListModelInterface *iface);
static void selection_init(GtkSelectionModelInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE(EchRows, ech_rows, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_init)
                                  G_IMPLEMENT_INTERFACE(GTK_TYPE_SELECTION_MODEL, selection_init))

static GType get_item_type(GListModel *model) { return G_TYPE_OBJECT; }

static guint get_n_items(GListModel *model) { return ECH_ROWS(model)->order->len; }

static gpointer get_item(GListModel *model, guint position) {
  return position < get_n_items(model) ? g_object_new(G_TYPE_OBJECT, NULL) : NULL;
}

static void list_init(GListModelInterface *iface) {
  iface->get_item_type = get_item_type;
  iface->get_n_items = get_n_items;
  iface->get_item = get_item;
}

static gboolean is_selected(GtkSelectionModel *model, guint position) {
  EchRows *self = ECH_ROWS(model);
  return position < self->order->len &&
         gtk_bitset_contains(ech_session_get_selection(self->session, self->role),
                             ech_rows_get_place(self, position));
}

static gboolean set_selection(GtkSelectionModel *model, GtkBitset *selected, GtkBitset *mask) {
  EchRows *self = ECH_ROWS(model);
  const EchProblem *problem = ech_session_get_problem(self->session);
  gboolean afresh = gtk_bitset_get_size(mask) >= self->order->len;
  g_autoptr(GtkBitset) demand = gtk_bitset_new_empty();
  g_autoptr(GtkBitset) sites = gtk_bitset_new_empty();
  GtkBitset *sets[] = {demand, sites};
  for (guint role = 0; !afresh && role < G_N_ELEMENTS(sets); role++)
    gtk_bitset_union(sets[role], ech_session_get_selection(self->session, role));

  for (guint position = 0; position < self->order->len; position++) {
    guint index = ech_rows_get_place(self, position);
    if (!gtk_bitset_contains(mask, position))
      continue;
    if (gtk_bitset_contains(selected, position))
      ech_choose_place(problem, sets, self->role, index);
    else if (!afresh)
      ech_drop_place(problem, sets, self->role, index);
  }
  self->selecting = TRUE;
  ech_session_select(self->session, demand, sites);
  ech_session_reveal_selection(self->session);
  self->selecting = FALSE;
  return TRUE;
}

static void selection_init(GtkSelectionModelInterface *iface) {
  iface->is_selected = is_selected;
  iface->set_selection = set_selection;
}

static void finalize(GObject *object) {
  EchRows *self = ECH_ROWS(object);
  g_object_unref(self->session);
  g_array_unref(self->order);
  G_OBJECT_CLASS(ech_rows_parent_class)->finalize(object);
}

static void ech_rows_class_init(EchRowsClass *class) { G_OBJECT_CLASS(class)->finalize = finalize; }

static void ech_rows_init(EchRows *self) { self->order = g_array_new(FALSE, FALSE, sizeof(guint)); }

EchRows *ech_rows_new(EchSession *session, EchRole role) {
  EchRows *self = g_object_new(ECH_TYPE_ROWS, NULL);
  self->session = g_object_ref(session);
  self->role = role;
  return self;
}

void ech_rows_set_order(EchRows *self, GArray *order) {
  guint before = self->order->len, kept = MIN(before, order->len);
  g_array_unref(self->order);
  self->order = order;
  if (before != order->len)
    g_list_model_items_changed(G_LIST_MODEL(self), kept, before - kept, order->len - kept);
  ech_rows_follow_selection(self);
}

guint ech_rows_get_place(EchRows *self, guint position) {
  return position < self->order->len ? g_array_index(self->order, guint, position) : ECH_NO_PLACE;
}

guint ech_rows_find_selected(EchRows *self) {
  for (guint position = 0; position < self->order->len; position++)
    if (is_selected(GTK_SELECTION_MODEL(self), position))
      return position;
  return GTK_INVALID_LIST_POSITION;
}

GtkBitset *ech_rows_dup_selected(EchRows *self) {
  GtkBitset *places = gtk_bitset_new_empty();
  for (guint position = 0; position < self->order->len; position++)
    if (is_selected(GTK_SELECTION_MODEL(self), position))
      gtk_bitset_add(places, ech_rows_get_place(self, position));
  return places;
}

void ech_rows_follow_selection(EchRows *self) {
  if (self->order->len > 0)
    gtk_selection_model_selection_changed(GTK_SELECTION_MODEL(self), 0, self->order->len);
}

gboolean ech_rows_is_selecting(EchRows *self) { return self->selecting; }
