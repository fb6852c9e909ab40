#include "model/land.h"

static void clear_class(gpointer item) { g_free(((EchLandClass *)item)->label); }

static void clear_land(gpointer data) {
  EchLand *land = data;
  g_array_unref(land->classes);
  g_free(land->elevation);
}

EchLand *ech_land_new(gboolean is_cover) {
  EchLand *land = g_atomic_rc_box_new0(EchLand);
  land->is_cover = is_cover;
  land->classes = g_array_new(FALSE, FALSE, sizeof(EchLandClass));
  g_array_set_clear_func(land->classes, clear_class);
  return land;
}

EchLand *ech_land_copy(const EchLand *land) {
  EchLand *copy = ech_land_new(land->is_cover);
  copy->elevation = g_strdup(land->elevation);
  for (guint i = 0; i < land->classes->len; i++) {
    const EchLandClass *item = ech_land_get_class(land, i);
    ech_land_add_class(copy, item->code, item->label, item->speed, item->walks);
  }
  return copy;
}

EchLand *ech_land_ref(const EchLand *land) { return g_atomic_rc_box_acquire((EchLand *)land); }

void ech_land_unref(EchLand *land) { g_atomic_rc_box_release_full(land, clear_land); }

gboolean ech_land_equal(const EchLand *a, const EchLand *b) {
  if (!a || !b)
    return a == b;
  if (a->is_cover != b->is_cover || a->classes->len != b->classes->len ||
      g_strcmp0(a->elevation, b->elevation) != 0)
    return FALSE;
  for (guint i = 0; i < a->classes->len; i++) {
    const EchLandClass *left = ech_land_get_class(a, i), *right = ech_land_get_class(b, i);
    if (left->code != right->code || left->speed != right->speed || left->walks != right->walks ||
        !g_str_equal(left->label, right->label))
      return FALSE;
  }
  return TRUE;
}

void ech_land_set_elevation(EchLand *land, const char *path) {
  g_free(land->elevation);
  land->elevation = path ? g_canonicalize_filename(path, NULL) : NULL;
}

void ech_land_add_class(EchLand *land, int code, const char *label, double speed, gboolean walks) {
  EchLandClass item = {code, label && *label ? g_strdup(label) : g_strdup_printf("%d", code), speed,
                       walks};
  g_array_append_val(land->classes, item);
}

int ech_land_find_class(const EchLand *land, int code) {
  for (guint i = 0; i < land->classes->len; i++)
    if (ech_land_get_class(land, i)->code == code)
      return (int)i;
  return -1;
}
