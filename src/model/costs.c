#include "model/costs-private.h"
#include "model/land.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
  guint count;
  EchCost costs[];
} Row;

struct EchCostTable {
  EchCostOrigin origin;
  EchTraveller traveller;
  EchLand *land;
  EchPlaces *places[2]; /* by role */
  GPtrArray *rows[2];   /* by the targets' role, then by site; NULL for an empty row */
  GArray *reached;      /* by demand point, up to the last that a row has; made when first needed */
};

static void release_row(gpointer row) {
  if (row)
    g_atomic_rc_box_release(row);
}

static void clear_table(gpointer data) {
  EchCostTable *table = data;
  g_free((char *)table->origin.path);
  g_clear_pointer(&table->land, ech_land_unref);
  for (EchRole role = 0; role < 2; role++) {
    ech_places_unref(table->places[role]);
    g_ptr_array_unref(table->rows[role]);
  }
  g_clear_pointer(&table->reached, g_array_unref);
}

EchCostTable *ech_cost_table_new(const EchCostOrigin *origin) {
  EchCostTable *table = g_atomic_rc_box_new0(EchCostTable);
  table->origin = *origin;
  table->traveller = ECH_USUAL_TRAVELLER;
  table->origin.path = g_strdup(origin->path);
  for (EchRole role = 0; role < 2; role++) {
    table->places[role] = ech_places_new(ECH_SPACE_NONE);
    table->rows[role] = g_ptr_array_new_with_free_func(release_row);
  }
  return table;
}

EchCostTable *ech_cost_table_copy(const EchCostTable *table) {
  EchCostTable *copy = ech_cost_table_new(&table->origin);
  copy->traveller = table->traveller;
  ech_cost_table_set_land(copy, table->land);
  for (EchRole role = 0; role < 2; role++) {
    ech_cost_table_set_places(copy, role, table->places[role]);
    for (guint site = 0; site < table->rows[role]->len; site++) {
      Row *row = table->rows[role]->pdata[site];
      g_ptr_array_add(copy->rows[role], row ? g_atomic_rc_box_acquire(row) : NULL);
    }
  }
  return copy;
}

EchCostTable *ech_cost_table_ref(const EchCostTable *table) {
  return g_atomic_rc_box_acquire((EchCostTable *)table);
}

void ech_cost_table_unref(EchCostTable *table) { g_atomic_rc_box_release_full(table, clear_table); }

const EchCostOrigin *ech_cost_table_get_origin(const EchCostTable *table) { return &table->origin; }

void ech_cost_table_set_unit(EchCostTable *table, EchUnit unit) { table->origin.unit = unit; }

const EchTraveller *ech_cost_table_get_traveller(const EchCostTable *table) {
  return &table->traveller;
}

void ech_cost_table_set_traveller(EchCostTable *table, const EchTraveller *traveller) {
  table->traveller = *traveller;
}

const EchLand *ech_cost_table_get_land(const EchCostTable *table) { return table->land; }

void ech_cost_table_set_land(EchCostTable *table, const EchLand *land) {
  EchLand *before = table->land;
  table->land = land ? ech_land_ref(land) : NULL;
  g_clear_pointer(&before, ech_land_unref);
}

const char *ech_travel_mode_get_id(EchTravelMode mode) {
  static const char *const ids[ECH_N_TRAVEL_MODES] = {"car", "emergency", "walk", "bike"};
  return ids[mode];
}

gboolean ech_traveller_equal(const EchTraveller *a, const EchTraveller *b) {
  return a->mode == b->mode && a->ferry_wait == b->ferry_wait && a->turn_out == b->turn_out;
}

static gboolean origins_equal(const EchCostOrigin *a, const EchCostOrigin *b) {
  for (int road = 0; road < ECH_N_ROAD_CLASSES; road++)
    if (a->speeds[road] != b->speeds[road])
      return FALSE;
  return a->source == b->source && g_strcmp0(a->path, b->path) == 0 && a->unit == b->unit &&
         a->direction == b->direction && a->limit == b->limit;
}

static gboolean rows_equal(const EchCostTable *a, const EchCostTable *b, guint site, EchRole role) {
  guint count, other_count;
  const EchCost *row = ech_cost_table_get_row(a, site, role, &count);
  const EchCost *other = ech_cost_table_get_row(b, site, role, &other_count);
  if (count != other_count)
    return FALSE;
  for (guint i = 0; row != other && i < count; i++)
    if (row[i].to != other[i].to || row[i].cost != other[i].cost)
      return FALSE;
  return TRUE;
}

gboolean ech_cost_table_equal(const EchCostTable *a, const EchCostTable *b) {
  if (a == b)
    return TRUE;
  if (!a || !b || !origins_equal(&a->origin, &b->origin) ||
      !ech_traveller_equal(&a->traveller, &b->traveller) || !ech_land_equal(a->land, b->land))
    return FALSE;
  for (EchRole role = 0; role < 2; role++) {
    if (!ech_places_equal(a->places[role], b->places[role]))
      return FALSE;
    for (guint site = 0; site < ech_places_get_count(a->places[ECH_ROLE_SITES]); site++)
      if (!rows_equal(a, b, site, role))
        return FALSE;
  }
  return TRUE;
}

const EchPlaces *ech_cost_table_get_places(const EchCostTable *table, EchRole role) {
  return table->places[role];
}

void ech_cost_table_set_places(EchCostTable *table, EchRole role, const EchPlaces *places) {
  EchPlaces *before = table->places[role];
  table->places[role] = ech_places_ref(places);
  ech_places_unref(before);
}

const EchCost *ech_cost_table_get_row(const EchCostTable *table, guint site, EchRole targets,
                                      guint *count) {
  const Row *row = site < table->rows[targets]->len ? table->rows[targets]->pdata[site] : NULL;
  *count = row ? row->count : 0;
  return row ? row->costs : NULL;
}

static int compare_targets(const void *a, const void *b) {
  guint left = ((const EchCost *)a)->to, right = ((const EchCost *)b)->to;
  return (left > right) - (left < right);
}

static Row *row_new(const EchCost *costs, guint count) {
  Row *row = g_atomic_rc_box_alloc(sizeof(Row) + count * sizeof(EchCost));
  gboolean sorted = TRUE;
  row->count = count;
  for (guint i = 0; i < count; i++) {
    row->costs[i] = costs[i];
    sorted = sorted && (i == 0 || costs[i - 1].to < costs[i].to);
  }
  if (!sorted)
    qsort(row->costs, count, sizeof(EchCost), compare_targets);
  return row;
}

void ech_cost_table_set_row(EchCostTable *table, guint site, EchRole targets, const EchCost *costs,
                            guint count) {
  GPtrArray *rows = table->rows[targets];
  Row *row = count > 0 ? row_new(costs, count) : NULL;
  if (site >= rows->len)
    g_ptr_array_set_size(rows, (int)site + 1);
  release_row(rows->pdata[site]);
  rows->pdata[site] = row;
  if (table->reached)
    g_clear_pointer(&table->reached, g_array_unref);
}

static GArray *mark_reached(const EchCostTable *table) {
  GArray *reached = g_array_new(FALSE, TRUE, 1);
  for (guint site = 0, count; site < table->rows[ECH_ROLE_DEMAND]->len; site++) {
    const EchCost *row = ech_cost_table_get_row(table, site, ECH_ROLE_DEMAND, &count);
    if (count > 0 && row[count - 1].to >= reached->len)
      g_array_set_size(reached, row[count - 1].to + 1);
    for (guint i = 0; i < count; i++)
      reached->data[row[i].to] = TRUE;
  }
  return reached;
}

gboolean ech_cost_table_is_stranded(const EchCostTable *table, guint point) {
  if (isfinite(table->origin.limit))
    return FALSE;
  GArray **slot = &((EchCostTable *)table)->reached;
  if (g_once_init_enter(slot))
    g_once_init_leave(slot, mark_reached(table));
  return (*slot)->len > 0 && (point >= (*slot)->len || !(*slot)->data[point]);
}
