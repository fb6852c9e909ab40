#include "render/insets/far-groups.h"

#include "base/numbers.h"

#define GRID 128
/* The main body starts as this share of the places, those nearest to the middle. */
#define CORE_SHARE 0.7
/* Gaps that join a place to the main body, and far places to each other, in the body's size. */
#define NEAR_GAP 0.15
#define GROUP_GAP 0.5
/* About 150 km. An island nearer than this belongs on the same map, however small the country. */
#define LEAST_GAP (1.5 / 360)
/* A group that is larger than this many bodies is scattered places, and no archipelago. */
#define MOST_GROUP_SIZE 1.5

/* The places of one cell of a grid. */
typedef struct {
  EchRect box;
  guint count;
  double remoteness;
} Patch;

static double size_of(EchRect box) { return fmax(box.width, box.height); }

static EchRect unite(EchRect a, EchRect b) {
  double x = fmin(a.x, b.x), y = fmin(a.y, b.y);
  return (EchRect){x, y, fmax(a.x + a.width, b.x + b.width) - x,
                   fmax(a.y + a.height, b.y + b.height) - y};
}

static double measure_gap(EchRect a, EchRect b) {
  EchRect both = unite(a, b);
  return hypot(fmax(both.width - a.width - b.width, 0), fmax(both.height - a.height - b.height, 0));
}

static GArray *gather_patches(const EchRect *places, guint count) {
  g_autofree EchPoint *middles = g_new(EchPoint, count);
  for (guint i = 0; i < count; i++)
    middles[i] = (EchPoint){places[i].x + places[i].width / 2, places[i].y + places[i].height / 2};
  EchRect bounds = ech_world_bounds(middles, count);
  double side = fmax(size_of(bounds), LEAST_GAP) / GRID;
  g_autofree guint *numbers = g_new0(guint, (gsize)GRID * GRID);
  GArray *patches = g_array_new(FALSE, FALSE, sizeof(Patch));
  for (guint i = 0; i < count; i++) {
    double turns = round(middles[i].x - bounds.x - bounds.width / 2);
    EchRect box = {places[i].x - turns, places[i].y, places[i].width, places[i].height};
    guint column = (guint)CLAMP((middles[i].x - turns - bounds.x) / side, 0, GRID - 1);
    guint row = (guint)CLAMP((middles[i].y - bounds.y) / side, 0, GRID - 1);
    guint *number = &numbers[row * GRID + column];
    if (*number == 0)
      *number = g_array_append_vals(patches, &(Patch){box}, 1)->len;
    Patch *patch = &g_array_index(patches, Patch, *number - 1);
    patch->box = unite(patch->box, box);
    patch->count++;
  }
  return patches;
}

static int compare_remoteness(gconstpointer a, gconstpointer b) {
  return ech_compare_numbers(((const Patch *)a)->remoteness, ((const Patch *)b)->remoteness);
}

/* Along x, or with `down` along y. */
static double find_median(GArray *patches, guint count, gboolean down) {
  Patch *list = (Patch *)patches->data;
  for (guint i = 0; i < patches->len; i++)
    list[i].remoteness =
        down ? list[i].box.y + list[i].box.height / 2 : list[i].box.x + list[i].box.width / 2;
  g_array_sort(patches, compare_remoteness);
  guint middle = 0;
  for (guint passed = list[0].count; 2 * passed < count; passed += list[middle].count)
    middle++;
  return list[middle].remoteness;
}

static void sort_from_middle(GArray *patches, guint count) {
  EchRect middle = {0};
  middle.x = find_median(patches, count, FALSE);
  middle.y = find_median(patches, count, TRUE);
  for (guint i = 0; i < patches->len; i++) {
    Patch *patch = &g_array_index(patches, Patch, i);
    patch->remoteness = measure_gap(middle, patch->box);
  }
  g_array_sort(patches, compare_remoteness);
}

/* Takes the body's patches out of the array. */
static void grow_body(EchFarGroups *groups, GArray *patches, guint count) {
  groups->main = g_array_index(patches, Patch, 0).box;
  guint n_taken = 0;
  for (guint before = G_MAXUINT; patches->len < before;) {
    before = patches->len;
    guint n_left = 0;
    for (guint i = 0; i < before; i++) {
      Patch patch = g_array_index(patches, Patch, i);
      double near = fmax(NEAR_GAP * size_of(groups->main), LEAST_GAP);
      if (n_taken >= CORE_SHARE * count && measure_gap(groups->main, patch.box) > near) {
        g_array_index(patches, Patch, n_left++) = patch;
        continue;
      }
      groups->main = unite(groups->main, patch.box);
      g_array_append_val(groups->patches, patch.box);
      n_taken += patch.count;
    }
    g_array_set_size(patches, n_left);
  }
}

/* Unites the patches that lie within the gap of each other. */
static void join_patches(GArray *patches, double gap) {
  for (guint before = G_MAXUINT; patches->len < before;) {
    before = patches->len;
    for (guint i = 0; i < patches->len; i++) {
      EchRect *box = &g_array_index(patches, Patch, i).box;
      for (guint other = patches->len - 1; other > i; other--) {
        if (measure_gap(*box, g_array_index(patches, Patch, other).box) > gap)
          continue;
        *box = unite(*box, g_array_index(patches, Patch, other).box);
        g_array_remove_index_fast(patches, other);
      }
    }
  }
}

static int compare_longitudes(gconstpointer a, gconstpointer b) {
  return ech_compare_numbers(((const Patch *)a)->box.x, ((const Patch *)b)->box.x);
}

EchFarGroups ech_far_groups_find(const EchRect *places, guint count) {
  EchFarGroups groups = {.patches = g_array_new(FALSE, FALSE, sizeof(EchRect))};
  if (count == 0)
    return groups;
  g_autoptr(GArray) patches = gather_patches(places, count);
  sort_from_middle(patches, count);
  grow_body(&groups, patches, count);
  double size = fmax(size_of(groups.main), LEAST_GAP);
  join_patches(patches, GROUP_GAP * size);
  if (patches->len > ECH_MAX_FAR_GROUPS)
    return groups;
  g_array_sort(patches, compare_longitudes);
  for (guint i = 0; i < patches->len; i++) {
    groups.far[i] = g_array_index(patches, Patch, i).box;
    if (size_of(groups.far[i]) > MOST_GROUP_SIZE * size ||
        ech_rect_overlaps(groups.far[i], groups.main))
      return groups;
  }
  groups.n_far = patches->len;
  return groups;
}

void ech_far_groups_clear(EchFarGroups *groups) {
  g_clear_pointer(&groups->patches, g_array_unref);
}
