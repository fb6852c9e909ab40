#include "base/numbers.h"
#include "model/cells.h"
#include "model/place-fields.h"
#include "model/space/geometry.h"
#include "model/space/outline.h"
#include "model/space/spatial-index.h"

#include <pthread.h>

#define BLOCK_ROWS 256

/* The unit that copies share. */
typedef struct {
  gatomicrefcount references;
  GStringChunk *text;
  EchPlace rows[BLOCK_ROWS];
  EchVector vectors[BLOCK_ROWS];
  double *apart[ECH_N_FIELDS]; /* by field, then by row; NULL while all have the standard value */
  EchOutline **outlines[ECH_N_OUTLINE_USES]; /* in the same way */
} Block;

struct EchPlaces {
  EchSpace space;
  guint count;
  double cell_km;
  GPtrArray *blocks;
  /* Built on demand, even in a shared table. ThreadSanitizer cannot see a GMutex. */
  pthread_mutex_t lock;
  GHashTable *rows_by_id;
  EchSpatialIndex *index;
  double total_weight; /* NAN until it is asked for */
};

static Block *block_new(void) {
  Block *block = g_new(Block, 1);
  g_atomic_ref_count_init(&block->references);
  block->text = g_string_chunk_new(4096);
  memset(block->apart, 0, sizeof block->apart);
  memset(block->outlines, 0, sizeof block->outlines);
  return block;
}

static void block_unref(gpointer data) {
  Block *block = data;
  if (g_atomic_ref_count_dec(&block->references)) {
    g_string_chunk_free(block->text);
    for (EchField field = 0; field < ECH_N_FIELDS; field++)
      g_free(block->apart[field]);
    for (EchOutlineUse use = 0; use < ECH_N_OUTLINE_USES; use++) {
      for (guint slot = 0; block->outlines[use] && slot < BLOCK_ROWS; slot++)
        ech_outline_unref(block->outlines[use][slot]);
      g_free(block->outlines[use]);
    }
    g_free(block);
  }
}

static const char *keep_text(Block *block, const char *text) {
  return text && *text ? g_string_chunk_insert(block->text, text) : "";
}

static void store_row(Block *block, guint slot, EchPlace place, EchVector vector) {
  place.id = keep_text(block, place.id);
  place.name = keep_text(block, place.name);
  place.zone = keep_text(block, place.zone);
  block->rows[slot] = place;
  block->vectors[slot] = vector;
}

static void forget_lookups(EchPlaces *places) {
  places->total_weight = NAN;
  g_clear_pointer(&places->rows_by_id, g_hash_table_unref);
  g_clear_pointer(&places->index, ech_spatial_index_free);
}

static void clear_places(gpointer data) {
  EchPlaces *places = data;
  forget_lookups(places);
  g_ptr_array_unref(places->blocks);
  pthread_mutex_destroy(&places->lock);
}

EchPlaces *ech_places_new(EchSpace space) {
  EchPlaces *places = g_atomic_rc_box_new0(EchPlaces);
  places->space = space;
  places->total_weight = NAN;
  places->blocks = g_ptr_array_new_with_free_func(block_unref);
  pthread_mutex_init(&places->lock, NULL);
  return places;
}

EchPlaces *ech_places_copy(const EchPlaces *places) {
  EchPlaces *copy = ech_places_new(places->space);
  copy->count = places->count;
  copy->cell_km = places->cell_km;
  for (guint i = 0; i < places->blocks->len; i++) {
    Block *block = places->blocks->pdata[i];
    g_atomic_ref_count_inc(&block->references);
    g_ptr_array_add(copy->blocks, block);
  }
  return copy;
}

EchPlaces *ech_places_ref(const EchPlaces *places) {
  return g_atomic_rc_box_acquire((EchPlaces *)places);
}

void ech_places_unref(EchPlaces *places) { g_atomic_rc_box_release_full(places, clear_places); }

EchSpace ech_places_get_space(const EchPlaces *places) { return places->space; }

guint ech_places_get_count(const EchPlaces *places) { return places->count; }

double ech_places_get_cell_km(const EchPlaces *places) { return places->cell_km; }

void ech_places_set_cell_km(EchPlaces *places, double km) { places->cell_km = km; }

static Block *block_of(const EchPlaces *places, guint index) {
  return places->blocks->pdata[index / BLOCK_ROWS];
}

const EchPlace *ech_places_get(const EchPlaces *places, guint index) {
  g_assert(index < places->count);
  return &block_of(places, index)->rows[index % BLOCK_ROWS];
}

const EchVector *ech_places_get_vector(const EchPlaces *places, guint index) {
  return &block_of(places, index)->vectors[index % BLOCK_ROWS];
}

static void list_id(EchPlaces *places, guint index) {
  g_hash_table_insert(places->rows_by_id, (char *)ech_places_get(places, index)->id,
                      GUINT_TO_POINTER(index + 1));
}

int ech_places_find(const EchPlaces *places, const char *id) {
  EchPlaces *self = (EchPlaces *)places;
  pthread_mutex_lock(&self->lock);
  if (!self->rows_by_id) {
    self->rows_by_id = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < self->count; i++)
      list_id(self, i);
  }
  pthread_mutex_unlock(&self->lock);
  return GPOINTER_TO_INT(g_hash_table_lookup(self->rows_by_id, id)) - 1;
}

int ech_places_match(const EchPlaces *from, guint index, const EchPlaces *to) {
  const char *id = ech_places_get(from, index)->id;
  if (index < ech_places_get_count(to) && g_str_equal(id, ech_places_get(to, index)->id))
    return (int)index;
  return ech_places_find(to, id);
}

const EchSpatialIndex *ech_places_get_index(const EchPlaces *places) {
  EchPlaces *self = (EchPlaces *)places;
  pthread_mutex_lock(&self->lock);
  if (!self->index)
    self->index = ech_spatial_index_new(self);
  pthread_mutex_unlock(&self->lock);
  return self->index;
}

double ech_places_total_weight(const EchPlaces *places) {
  EchPlaces *self = (EchPlaces *)places;
  pthread_mutex_lock(&self->lock);
  double total = self->total_weight;
  if (isnan(total)) {
    total = 0;
    for (guint i = 0; i < places->count; i++)
      total += ech_places_get(places, i)->weight;
    self->total_weight = total;
  }
  pthread_mutex_unlock(&self->lock);
  return total;
}

gboolean ech_places_bounds(const EchPlaces *places, EchBox *box) {
  if (places->count == 0 || places->space == ECH_SPACE_NONE)
    return FALSE;
  *box = (EchBox){INFINITY, INFINITY, -INFINITY, -INFINITY};
  for (guint i = 0; i < places->count; i++) {
    EchPoint at = ech_places_get(places, i)->at;
    *box = (EchBox){MIN(box->west, at.x), MIN(box->south, at.y), MAX(box->east, at.x),
                    MAX(box->north, at.y)};
  }
  return TRUE;
}

static gboolean rows_equal(const EchPlace *a, const EchPlace *b) {
  return a == b || (a->at.x == b->at.x && a->at.y == b->at.y && a->weight == b->weight &&
                    a->fixed_cost == b->fixed_cost && a->level == b->level &&
                    a->status == b->status && g_str_equal(a->id, b->id) &&
                    g_str_equal(a->name, b->name) && g_str_equal(a->zone, b->zone));
}

double ech_places_get_number(const EchPlaces *places, guint index, EchField field) {
  const EchPlaceField *about = ech_place_field_get(field);
  g_return_val_if_fail(about && about->type != ECH_VALUE_TEXT && index < places->count, NAN);
  if (about->offset != ECH_STORED_APART)
    return ech_place_get_number(ech_places_get(places, index), about);
  const double *values = block_of(places, index)->apart[field];
  return values ? values[index % BLOCK_ROWS] : about->standard;
}

static gboolean numbers_apart_equal(const EchPlaces *a, const EchPlaces *b, guint index) {
  const Block *one = block_of(a, index), *other = block_of(b, index);
  for (EchField field = 0; one != other && field < ECH_N_FIELDS; field++)
    if ((one->apart[field] || other->apart[field]) &&
        !ech_same_number(ech_places_get_number(a, index, field),
                         ech_places_get_number(b, index, field)))
      return FALSE;
  return TRUE;
}

const EchOutline *ech_places_get_outline(const EchPlaces *places, guint index, EchOutlineUse use) {
  EchOutline **outlines = block_of(places, index)->outlines[use];
  return outlines ? outlines[index % BLOCK_ROWS] : NULL;
}

gboolean ech_places_have_outlines(const EchPlaces *places, EchOutlineUse use) {
  for (guint first = 0; first < places->count; first += BLOCK_ROWS)
    for (guint i = first;
         block_of(places, first)->outlines[use] && i < MIN(first + BLOCK_ROWS, places->count); i++)
      if (ech_places_get_outline(places, i, use))
        return TRUE;
  return FALSE;
}

static gboolean outlines_equal(const EchPlaces *a, const EchPlaces *b, guint index) {
  for (EchOutlineUse use = 0; use < ECH_N_OUTLINE_USES; use++)
    if (!ech_outline_equal(ech_places_get_outline(a, index, use),
                           ech_places_get_outline(b, index, use)))
      return FALSE;
  return TRUE;
}

gboolean ech_places_equal(const EchPlaces *a, const EchPlaces *b) {
  if (a == b)
    return TRUE;
  if (!a || !b || a->space != b->space || a->count != b->count || a->cell_km != b->cell_km)
    return FALSE;
  for (guint i = 0; i < a->count; i++)
    if (!rows_equal(ech_places_get(a, i), ech_places_get(b, i)) || !numbers_apart_equal(a, b, i) ||
        !outlines_equal(a, b, i))
      return FALSE;
  return TRUE;
}

char *ech_places_dup_free_id(const EchPlaces *places, const char *prefix) {
  for (guint number = places->count + 1;; number++) {
    g_autofree char *id = g_strdup_printf("%s%u", prefix, number);
    if (ech_places_find(places, id) < 0)
      return g_steal_pointer(&id);
  }
}

static void store_outline(Block *block, guint slot, EchOutlineUse use, const EchOutline *outline) {
  if (!block->outlines[use])
    block->outlines[use] = g_new0(EchOutline *, BLOCK_ROWS);
  g_autoptr(EchOutline) old = block->outlines[use][slot];
  block->outlines[use][slot] = ech_outline_ref(outline);
}

/* Writes a row, first taking a private copy of its block if another table shares it. */
static void write_row(EchPlaces *places, guint index, const EchPlace *place) {
  Block *block = block_of(places, index), *shared = NULL;
  if (!g_atomic_ref_count_compare(&block->references, 1)) {
    guint first = index - index % BLOCK_ROWS;
    shared = block;
    block = places->blocks->pdata[index / BLOCK_ROWS] = block_new();
    for (guint slot = 0; slot < MIN(BLOCK_ROWS, places->count - first); slot++)
      store_row(block, slot, shared->rows[slot], shared->vectors[slot]);
    for (EchField field = 0; field < ECH_N_FIELDS; field++)
      block->apart[field] = g_memdup2(shared->apart[field], BLOCK_ROWS * sizeof(double));
    for (EchOutlineUse use = 0; use < ECH_N_OUTLINE_USES; use++)
      for (guint slot = 0; shared->outlines[use] && slot < BLOCK_ROWS; slot++)
        store_outline(block, slot, use, shared->outlines[use][slot]);
    forget_lookups(places);
  }
  places->total_weight = NAN;
  store_row(block, index % BLOCK_ROWS, *place, ech_vector_of(places->space, place->at));
  /* Only now, as the row's text may have lived in the shared block. */
  g_clear_pointer(&shared, block_unref);
}

void ech_places_append(EchPlaces *places, const EchPlace *place) {
  if (places->count % BLOCK_ROWS == 0)
    g_ptr_array_add(places->blocks, block_new());
  write_row(places, places->count, place);
  places->count++;
  g_clear_pointer(&places->index, ech_spatial_index_free);
  if (places->rows_by_id)
    list_id(places, places->count - 1);
}

void ech_places_set_outline(EchPlaces *places, guint index, EchOutlineUse use,
                            const EchOutline *outline) {
  if (outline == ech_places_get_outline(places, index, use))
    return;
  if (!g_atomic_ref_count_compare(&block_of(places, index)->references, 1))
    write_row(places, index, ech_places_get(places, index));
  store_outline(block_of(places, index), index % BLOCK_ROWS, use, outline);
}

void ech_places_set(EchPlaces *places, guint index, const EchPlace *place) {
  g_return_if_fail(index < places->count);
  gboolean leaves_zone = g_strcmp0(place->zone, ech_places_get(places, index)->zone) != 0;
  write_row(places, index, place);
  if (leaves_zone)
    ech_places_set_outline(places, index, ECH_OUTLINE_ZONE, NULL);
  forget_lookups(places);
}

void ech_places_set_number(EchPlaces *places, guint index, EchField field, double value) {
  if (ech_same_number(value, ech_places_get_number(places, index, field)))
    return;
  const EchPlaceField *about = ech_place_field_get(field);
  EchPlace place = *ech_places_get(places, index);
  if (about->offset != ECH_STORED_APART) {
    ech_place_set_number(&place, about, value);
    ech_places_set(places, index, &place);
    return;
  }
  if (!g_atomic_ref_count_compare(&block_of(places, index)->references, 1))
    write_row(places, index, &place);
  double **values = &block_of(places, index)->apart[field];
  if (!*values) {
    *values = g_new(double, BLOCK_ROWS);
    for (guint slot = 0; slot < BLOCK_ROWS; slot++)
      (*values)[slot] = about->standard;
  }
  (*values)[index % BLOCK_ROWS] = value;
}

void ech_places_append_from(EchPlaces *places, const EchPlaces *from, guint index,
                            const EchPlace *changed) {
  ech_places_append(places, changed ? changed : ech_places_get(from, index));
  for (EchField field = 0; field < ECH_N_FIELDS; field++)
    if (block_of(from, index)->apart[field])
      ech_places_set_number(places, places->count - 1, field,
                            ech_places_get_number(from, index, field));
  for (EchOutlineUse use = 0; use < ECH_N_OUTLINE_USES; use++)
    ech_places_set_outline(places, places->count - 1, use,
                           ech_places_get_outline(from, index, use));
}

void ech_places_remove(EchPlaces *places, const guint *indices, guint count) {
  g_autoptr(EchPlaces) before = ech_places_copy(places);
  g_autofree guint8 *removed = g_new0(guint8, before->count);
  guint first = before->count;
  for (guint i = 0; i < count; i++) {
    g_return_if_fail(indices[i] < before->count);
    removed[indices[i]] = TRUE;
    first = MIN(first, indices[i]);
  }
  forget_lookups(places);
  g_ptr_array_set_size(places->blocks, (int)(first / BLOCK_ROWS));
  places->count = first - first % BLOCK_ROWS;
  for (guint i = places->count; i < before->count; i++)
    if (!removed[i])
      ech_places_append_from(places, before, i, NULL);
}

const char *ech_place_get_label(const EchPlace *place) {
  return place->name && *place->name ? place->name : place->id;
}
