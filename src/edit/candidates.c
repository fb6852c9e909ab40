#include "edit/candidates.h"

#include "base/format.h"
#include "edit/edits.h"
#include "edit/join.h"
#include "model/cells.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* Nearer than this to an excluded site, a demand point is the same place. */
#define SAME_PLACE_KM 0.01
#define KM_PER_DEGREE (ECH_EARTH_RADIUS_KM * G_PI / 180)
/* Each town or tract of a whole country may be the place to build, but a raster's cell is much like
 * the next. */
#define MAX_UNTHINNED_PLACES 250000
#define THINNED_PLACES 10000
#define THINNED_CELLS 2000
#define LEAST_WIDENING 1.1
#define MAX_SQUARES_ACROSS 1e6

static gboolean is_crowded(const EchPlaces *demand) {
  return ech_places_get_space(demand) != ECH_SPACE_NONE &&
         ech_places_get_count(demand) >
             (ech_places_get_cell_km(demand) > 0 ? THINNED_CELLS : MAX_UNTHINNED_PLACES);
}

/* The point that leads each square. A million of them take a GHashTable several times as long. */
typedef struct {
  guint bits, count;
  guint *leaders; /* by hash of the square's key, probed in order: a point's index from 1 */
  gint64 *keys;   /* by point */
} Squares;

static guint *find_leader(const Squares *squares, gint64 key) {
  gsize slot = (guint64)key * 0x9e3779b97f4a7c15U >> (64 - squares->bits);
  while (squares->leaders[slot] && squares->keys[squares->leaders[slot] - 1] != key)
    slot = (slot + 1) % ((gsize)1 << squares->bits);
  return &squares->leaders[slot];
}

static void find_largest(const EchPlaces *demand, const EchBox *box, double side,
                         Squares *squares) {
  gboolean is_globe = ech_places_get_space(demand) == ECH_SPACE_GLOBE;
  double step = is_globe ? side / KM_PER_DEGREE : side;
  guint count = ech_places_get_count(demand);
  for (guint i = 0; i < count; i++) {
    EchPoint at = ech_places_get(demand, i)->at;
    double row = floor((at.y - box->south) / step);
    double squeeze = is_globe ? cos((box->south + row * step) * G_PI / 180) : 1;
    squares->keys[i] = (gint64)((at.x - box->west) * squeeze / step) * G_MAXINT32 * 3 + (gint64)row;
  }
  memset(squares->leaders, 0, sizeof(guint) << squares->bits);
  squares->count = 0;
  for (guint i = 0; i < count; i++) {
    guint *leader = find_leader(squares, squares->keys[i]);
    squares->count += !*leader;
    if (!*leader || ech_places_get(demand, i)->weight > ech_places_get(demand, *leader - 1)->weight)
      *leader = i + 1;
  }
}

/* Marks the points to keep, and returns the side of the squares. */
static double thin(const EchPlaces *demand, guint8 *is_kept) {
  guint count = ech_places_get_count(demand);
  double cell = ech_places_get_cell_km(demand), most = cell > 0 ? THINNED_CELLS : THINNED_PLACES;
  EchBox box;
  ech_places_bounds(demand, &box);
  double span = fmin(fmax(box.east - box.west, box.north - box.south), G_MAXFLOAT) *
                (ech_places_get_space(demand) == ECH_SPACE_GLOBE ? KM_PER_DEGREE : 1);
  double side = fmax(cell * sqrt(count / most), fmax(span / MAX_SQUARES_ACROSS, G_MINFLOAT));
  g_autofree gint64 *keys = g_new(gint64, count);
  guint bits = g_bit_storage(count) + 1;
  g_autofree guint *leaders = g_new(guint, (gsize)1 << bits);
  Squares squares = {.bits = bits, .leaders = leaders, .keys = keys};
  for (;;) {
    find_largest(demand, &box, side, &squares);
    if (squares.count <= most)
      break;
    side *= fmax(LEAST_WIDENING, sqrt(squares.count / most));
  }
  for (gsize slot = 0; slot < (gsize)1 << bits; slot++)
    if (leaders[slot])
      is_kept[leaders[slot] - 1] = TRUE;
  return side;
}

static void remark_on_thinning(const EchPlaces *demand, guint n_kept, double side,
                               GPtrArray *remarks) {
  gboolean is_globe = ech_places_get_space(demand) == ECH_SPACE_GLOBE;
  g_autofree char *all = ech_format_amount(ech_places_get_count(demand));
  g_autofree char *kept = ech_format_amount(n_kept);
  g_autofree char *size = ech_format_distance(side, is_globe ? ECH_UNIT_KM : ECH_UNIT_PLAIN, FALSE);
  g_ptr_array_add(
      remarks, g_strdup_printf(
                   _("%s demand points are too many to try as sites, so they were thinned to %s "
                     "candidates: the largest in each square of %s. All the people still count."),
                   all, kept, size));
}

static gboolean is_among(EchSpace space, EchPoint point, const GArray *points) {
  double near = space == ECH_SPACE_GLOBE ? SAME_PLACE_KM : 0;
  for (guint i = 0; i < points->len; i++)
    if (ech_distance(space, point, g_array_index(points, EchPoint, i)) <= near)
      return TRUE;
  return FALSE;
}

static GArray *list_points(const EchPlaces *sites, EchSiteStatus status) {
  GArray *points = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  for (guint i = 0; i < ech_places_get_count(sites); i++)
    if (ech_places_get(sites, i)->status == status)
      g_array_append_vals(points, &ech_places_get(sites, i)->at, 1);
  return points;
}

static EchPlaces *dup_own_sites(const EchProblem *problem) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  return ech_problem_has_own_sites(problem) ? ech_places_ref(sites)
                                            : ech_places_new(ech_places_get_space(sites));
}

void ech_add_demand_candidates(EchProblem *problem, gboolean may_thin, GPtrArray *remarks) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  gboolean thins = may_thin && is_crowded(demand);
  if (!thins && !ech_problem_has_own_sites(problem))
    return;
  g_autofree guint8 *is_kept = thins ? g_new0(guint8, ech_places_get_count(demand)) : NULL;
  double side = thins ? thin(demand, is_kept) : 0;
  g_autoptr(EchPlaces) sites = dup_own_sites(problem);
  g_autoptr(GArray) excluded = list_points(sites, ECH_SITE_EXCLUDED);
  g_autoptr(EchPlaces) joined = ech_places_copy(sites);
  for (guint i = 0; i < ech_places_get_count(demand); i++) {
    const EchPlace *point = ech_places_get(demand, i);
    if ((thins && !is_kept[i]) || is_among(ech_places_get_space(demand), point->at, excluded))
      continue;
    g_autofree char *id = ech_places_find(sites, point->id) >= 0
                              ? ech_dup_numbered_id(point->id, sites, demand)
                              : NULL;
    ech_places_append(
        joined, &(EchPlace){id ? id : point->id, point->name, point->zone, point->at, .weight = 1});
  }
  if (thins)
    remark_on_thinning(demand, ech_places_get_count(joined) - ech_places_get_count(sites), side,
                       remarks);
  ech_problem_set_places(problem, ECH_ROLE_SITES, joined);
}

gboolean ech_add_grid_candidates(EchProblem *problem, double spacing, GPtrArray *remarks,
                                 GError **error) {
  g_autoptr(EchProblem) bare = ech_problem_copy(problem);
  g_autoptr(EchPlaces) none = ech_places_new(ech_problem_get_space(problem));
  ech_problem_set_places(bare, ECH_ROLE_SITES, none);
  if (!ech_edit_sites_on_grid(bare, spacing, 0, error))
    return FALSE;
  g_autoptr(EchPlaces) sites = dup_own_sites(problem);
  g_autoptr(EchPlaces) joined =
      ech_places_join(sites, ech_problem_get_places(bare, ECH_ROLE_SITES), remarks);
  ech_problem_set_places(problem, ECH_ROLE_SITES, joined);
  return TRUE;
}

gboolean ech_offer_demand_as_sites(EchProblem *problem, GPtrArray *remarks) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  EchSpace space = ech_places_get_space(sites);
  if (ech_places_get_count(demand) == 0 || space == ECH_SPACE_NONE ||
      space != ech_places_get_space(demand))
    return FALSE;
  if (ech_problem_has_own_sites(problem)) {
    g_autoptr(GArray) candidates = list_points(sites, ECH_SITE_CANDIDATE);
    g_autoptr(GArray) excluded = list_points(sites, ECH_SITE_EXCLUDED);
    if (candidates->len > 0 || excluded->len == ech_places_get_count(sites))
      return FALSE;
    g_ptr_array_add(
        remarks,
        g_strdup(_("No site is a candidate, so new facilities may stand at the demand points.")));
  }
  ech_add_demand_candidates(problem, TRUE, remarks);
  return is_crowded(demand);
}
