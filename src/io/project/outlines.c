#include "io/project/outlines.h"

#include "model/place-fields.h"
#include "model/space/outline.h"

#include <math.h>

/* Of a ring that crosses the antimeridian. */
#define MAX_LONGITUDE 720

static const char *const keys[ECH_N_OUTLINE_USES] = {"outlines", "zone_outlines"};

/* Takes the array. */
static void put_array(GVariantBuilder *record, const char *key, const char *type, GArray *array) {
  gsize size = (gsize)array->len * g_array_get_element_size(array);
  ech_record_put_array(record, key, type, g_array_free(array, FALSE), size);
}

/* An outline is stored once, however many places share it. */
static void write_use(GVariantBuilder *record, const EchPlaces *places, EchOutlineUse use) {
  g_autoptr(GHashTable) numbers = g_hash_table_new(NULL, NULL);
  GArray *of_places = g_array_new(FALSE, FALSE, sizeof(guint32));
  GArray *n_rings = g_array_new(FALSE, FALSE, sizeof(guint32));
  GArray *ends = g_array_new(FALSE, FALSE, sizeof(guint32));
  GArray *points = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    const EchOutline *outline = ech_places_get_outline(places, i, use);
    guint32 number = GPOINTER_TO_UINT(g_hash_table_lookup(numbers, outline));
    if (outline && !number) {
      number = g_array_append_val(n_rings, outline->n_rings)->len;
      g_array_append_vals(ends, outline->ends, outline->n_rings);
      g_array_append_vals(points, outline->points, outline->n_points);
      g_hash_table_insert(numbers, (gpointer)outline, GUINT_TO_POINTER(number));
    }
    g_array_append_val(of_places, number);
  }
  GVariantBuilder stored = ECH_RECORD_INIT;
  put_array(&stored, "of_places", "au", of_places);
  put_array(&stored, "rings", "au", n_rings);
  put_array(&stored, "ends", "au", ends);
  put_array(&stored, "points", "ad", points);
  ech_record_put(record, keys[use], ECH_RECORD_TYPE, &stored);
}

void ech_write_outlines(GVariantBuilder *record, const EchPlaces *places) {
  for (EchOutlineUse use = 0; use < ECH_N_OUTLINE_USES; use++)
    if (ech_places_have_outlines(places, use))
      write_use(record, places, use);
}

/* What is left to read. */
typedef struct {
  const guint32 *ends;
  const double *numbers;
  gsize n_ends, n_numbers;
} Rest;

/* NULL when there is no valid one. */
static EchOutline *take_outline(Rest *rest, guint n_rings, EchSpace space) {
  if (n_rings == 0 || n_rings > rest->n_ends)
    return NULL;
  for (guint i = 1; i < n_rings; i++)
    if (rest->ends[i] < rest->ends[i - 1])
      return NULL;
  gsize count = 2 * (gsize)rest->ends[n_rings - 1];
  if (count == 0 || count > rest->n_numbers)
    return NULL;
  for (gsize i = 0; i < count; i++)
    if (!(fabs(rest->numbers[i]) <= (space == ECH_SPACE_PLANE ? ECH_MAX_AMOUNT
                                     : i % 2                  ? 90
                                                              : MAX_LONGITUDE)))
      return NULL;
  EchOutline *outline = ech_outline_new((const EchPoint *)rest->numbers, rest->ends, n_rings);
  *rest = (Rest){rest->ends + n_rings, rest->numbers + count, rest->n_ends - n_rings,
                 rest->n_numbers - count};
  return outline;
}

static gboolean read_use(EchRecord *stored, EchPlaces *places, EchOutlineUse use) {
  Rest rest = {0};
  gsize n_places = 0, count = 0;
  const guint32 *of_places = ech_record_get_array(stored, "of_places", "au", 4, &n_places);
  const guint32 *n_rings = ech_record_get_array(stored, "rings", "au", 4, &count);
  rest.ends = ech_record_get_array(stored, "ends", "au", 4, &rest.n_ends);
  rest.numbers = ech_record_get_array(stored, "points", "ad", sizeof(double), &rest.n_numbers);
  if (n_places > 0 &&
      (n_places != ech_places_get_count(places) || ech_places_get_space(places) == ECH_SPACE_NONE))
    return FALSE;
  g_autoptr(GPtrArray) outlines = ech_outlines_new();
  g_ptr_array_add(outlines, NULL);
  for (gsize i = 0; i < count; i++) {
    EchOutline *outline = take_outline(&rest, n_rings[i], ech_places_get_space(places));
    if (!outline)
      return FALSE;
    g_ptr_array_add(outlines, outline);
  }
  for (guint i = 0; i < n_places; i++) {
    if (of_places[i] > count)
      return FALSE;
    ech_places_set_outline(places, i, use, outlines->pdata[of_places[i]]);
  }
  return rest.n_ends == 0 && rest.n_numbers == 0;
}

void ech_read_outlines(EchRecord *record, EchPlaces *places) {
  for (EchOutlineUse use = 0; use < ECH_N_OUTLINE_USES; use++) {
    g_auto(EchRecord) stored = ech_record_get_record(record, keys[use]);
    ech_record_expect(record, read_use(&stored, places, use));
  }
}
