#include "solver/coverage/hybrid/guide.h"

#include "solver/coverage/bound/select.h"

#include <math.h>

/* A region round two centres lets facilities move between distant parts of the map. */
enum { MAX_CENTRES = 2 };

/* A site with this share in the relaxation is always worth a look. */
#define TELLING_SHARE 0.05
/* Before there is a relaxation, chance places this part of a plan and greed the rest. */
#define BLIND_SHARE 0.1

typedef struct {
  EchPoint at;  /* on a plane, roughly */
  double share; /* in the relaxation */
  double rank;  /* the sites of its level that are favoured more, for each facility */
} Site;

struct EchCoverGuide {
  guint n_sites;
  Site sites[];
};

static EchPoint flatten(const EchPlaces *places, guint index) {
  EchPoint at = ech_places_get(places, index)->at;
  if (ech_places_get_space(places) == ECH_SPACE_NONE)
    return (EchPoint){index, 0};
  if (ech_places_get_space(places) == ECH_SPACE_PLANE)
    return at;
  /* Mercator's projection keeps small regions round. */
  return (EchPoint){at.x * G_PI / 180, asinh(tan(CLAMP(at.y, -89, 89) * G_PI / 180))};
}

EchCoverGuide *ech_cover_guide_new(const EchCoverInstance *instance) {
  const EchCoverModel *model = instance->model;
  const EchPlaces *places = ech_problem_get_places(instance->problem, ECH_ROLE_SITES);
  EchCoverGuide *guide = g_malloc(sizeof *guide + model->n_sites * sizeof(Site));
  guide->n_sites = model->n_sites;
  for (guint site = 0; site < model->n_sites; site++) {
    guint level = ech_cover_model_level(model, site);
    double share = BLIND_SHARE * model->budget[level] / ech_cover_model_count(model, level);
    guide->sites[site] = (Site){flatten(places, instance->facilities[site].site), share, 0};
  }
  return guide;
}

void ech_cover_guide_free(EchCoverGuide *guide) { g_free(guide); }

static int compare_margins(const void *left, const void *right, void *data) {
  const double *margins = data;
  double a = margins[*(const guint *)left], b = margins[*(const guint *)right];
  return (a < b) - (a > b);
}

/* Only the sites that some region may have are sorted. */
static void rank_level(EchCoverGuide *guide, const EchCoverRelaxation *relaxation, guint level) {
  const EchCoverModel *model = relaxation->model;
  guint first = model->first[level], count = ech_cover_model_count(model, level), n_ranked = 0;
  double each = model->budget[level] + 2.0, least = -INFINITY;
  if (ECH_COVER_MOST_BREADTH * each < count) {
    g_autofree double *margins = g_memdup2(relaxation->margins + first, count * sizeof(double));
    least = ech_cover_select(margins, count, (guint)(ECH_COVER_MOST_BREADTH * each));
  }
  g_autofree guint *order = g_new(guint, count + 1);
  for (guint site = first; site < first + count; site++) {
    guide->sites[model->genes[site]].share = relaxation->shares[site];
    if (relaxation->margins[site] >= least || relaxation->shares[site] > TELLING_SHARE)
      order[n_ranked++] = site;
  }
  g_qsort_with_data(order, (int)n_ranked, sizeof *order, compare_margins, relaxation->margins);
  for (guint i = 0; i < n_ranked; i++) {
    Site *site = &guide->sites[model->genes[order[i]]];
    site->rank = site->share > TELLING_SHARE ? 0 : i / each;
  }
}

void ech_cover_guide_read(EchCoverGuide *guide, const EchCoverRelaxation *relaxation) {
  for (guint gene = 0; gene < guide->n_sites; gene++) {
    gboolean opened = ech_genome_get(relaxation->model->opened, gene);
    guide->sites[gene].share = opened;
    guide->sites[gene].rank = opened ? 0 : INFINITY;
  }
  for (guint level = 0; level < ECH_COVER_LEVELS; level++)
    rank_level(guide, relaxation, level);
}

void ech_cover_guide_draw(const EchCoverGuide *guide, EchRandom *random, guint64 *genome) {
  double due = ech_random_unit(random);
  for (guint gene = 0; gene < guide->n_sites; gene++) {
    due += guide->sites[gene].share;
    if (due >= 1) {
      ech_genome_flip(genome, gene);
      due -= 1;
    }
  }
}

void ech_cover_guide_round(const EchCoverGuide *guide, guint64 *genome) {
  for (guint gene = 0; gene < guide->n_sites; gene++)
    if (guide->sites[gene].share > ECH_COVER_ROUNDING_SHARE)
      ech_genome_flip(genome, gene);
}

typedef struct {
  EchPoint centres[MAX_CENTRES];
  guint n_centres;
  double limit; /* of the squared distance to the nearest centre */
} Region;

static double remoteness(const Region *region, EchPoint at) {
  double least = G_MAXDOUBLE;
  for (guint i = 0; i < region->n_centres; i++) {
    double east = at.x - region->centres[i].x, north = at.y - region->centres[i].y;
    least = MIN(least, east * east + north * north);
  }
  return least;
}

double ech_cover_guide_remoteness(const EchCoverGuide *guide, guint gene, guint other) {
  return remoteness(&(Region){{guide->sites[gene].at}, .n_centres = 1}, guide->sites[other].at);
}

static Region draw_region(const EchCoverGuide *guide, const EchCoverModel *model,
                          const guint64 *genome, guint size, EchRandom *random) {
  g_autoptr(GArray) open = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  for (guint site = 0; site < model->n_sites; site++)
    if (ech_genome_get(genome, model->genes[site]))
      g_array_append_vals(open, &guide->sites[model->genes[site]].at, 1);
  Region region = {.limit = INFINITY};
  if (open->len <= size)
    return region;
  region.n_centres = 1 + ech_random_below(random, MAX_CENTRES);
  for (guint i = 0; i < region.n_centres; i++)
    region.centres[i] = g_array_index(open, EchPoint, ech_random_below(random, open->len));
  g_autofree double *distances = g_new(double, open->len);
  for (guint i = 0; i < open->len; i++)
    distances[i] = remoteness(&region, g_array_index(open, EchPoint, i));
  region.limit = ech_cover_select(distances, open->len, open->len - 1 - size);
  return region;
}

EchCoverModel *ech_cover_guide_cut(const EchCoverGuide *guide, const EchCoverModel *model,
                                   const guint64 *genome, guint size, double breadth,
                                   EchRandom *random) {
  Region region = draw_region(guide, model, genome, size, random);
  g_autofree guint8 *choices = ech_cover_model_new_choices(model, ECH_CHOICE_CLOSED);
  for (guint index = 0; index < model->n_sites; index++) {
    const Site *site = &guide->sites[model->genes[index]];
    gboolean open = ech_genome_get(genome, model->genes[index]);
    if ((open || site->rank <= breadth) && remoteness(&region, site->at) <= region.limit)
      choices[index] = ECH_CHOICE_FREE;
    else if (open)
      choices[index] = ECH_CHOICE_OPEN;
  }
  return ech_cover_model_restrict(model, choices, NULL);
}
