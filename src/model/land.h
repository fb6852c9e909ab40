/* What travel over land takes beside its raster, which is the path of the costs' origin. */
#pragma once

#include <echelon/costs.h>

#define ECH_MAX_LAND_CLASSES 256
#define ECH_MAX_LAND_SPEED 300
/* Cells are kept in single precision. */
#define ECH_MAX_LAND_CODE (1 << 24)

typedef struct {
  int code;
  char *label;
  double speed;   /* km/h; 0 for a barrier */
  gboolean walks; /* so that slope counts */
} EchLandClass;

/* Read-only once it is shared. */
typedef struct {
  gboolean is_cover; /* the cells hold classes; else minutes a metre */
  GArray *classes;   /* of EchLandClass */
  char *elevation;   /* the path of a raster of metres, or NULL */
} EchLand;

EchLand *ech_land_new(gboolean is_cover);
EchLand *ech_land_copy(const EchLand *land);
EchLand *ech_land_ref(const EchLand *land);
void ech_land_unref(EchLand *land);
/* Either may be NULL. */
gboolean ech_land_equal(const EchLand *a, const EchLand *b);

void ech_land_set_elevation(EchLand *land, const char *path);
/* Copies the label, which may be NULL. */
void ech_land_add_class(EchLand *land, int code, const char *label, double speed, gboolean walks);
/* The class's index, or -1. */
int ech_land_find_class(const EchLand *land, int code);

static inline EchLandClass *ech_land_get_class(const EchLand *land, guint index) {
  return &g_array_index(land->classes, EchLandClass, index);
}

/* NULL unless the costs are over land. */
const EchLand *ech_cost_table_get_land(const EchCostTable *table);
void ech_cost_table_set_land(EchCostTable *table, const EchLand *land);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchLand, ech_land_unref)
