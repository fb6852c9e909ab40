/* The textbook mixed-integer model. Names count from 1, in the order of the tables;
 * docs/development/capacity-solver.md lists them. */
#include "solver/capacity/algorithms.h"
#include "solver/choice/columns.h"

/* A pair is in its point's row and in its candidate's, and twice in a row of its own. */
#define TERMS_PER_PAIR 4

/* A column that is a share of some people. */
typedef struct {
  guint column, point;
  double people;
} Share;

typedef struct {
  EchJudge judge;
  const EchCapacityModel *model;
  const EchUnits *room;
  EchMip *mip;
  GArray **shares; /* by candidate: of the service at hand */
  GArray **rows;   /* by point: the same columns */
  double n_terms;
} Builder;

static gboolean has_room(const Builder *self, guint candidate) {
  return !self->room || self->room[candidate];
}

static GArray **new_lists(guint count) {
  GArray **lists = g_new0(GArray *, count + 1);
  for (guint i = 0; i < count; i++)
    lists[i] = g_array_new(FALSE, FALSE, sizeof(Share));
  return lists;
}

static void free_lists(GArray **lists) {
  for (GArray **list = lists; list && *list; list++)
    g_array_unref(*list);
  g_free(lists);
}

static void begin_service(Builder *self) {
  free_lists(self->shares);
  free_lists(self->rows);
  self->shares = new_lists(self->model->candidates->count);
  self->rows = new_lists(self->model->points->count);
}

static void add_share(Builder *self, char letter, guint candidate, guint point, double cost) {
  self->n_terms += TERMS_PER_PAIR;
  Share share = {ech_mip_add_column(self->mip, cost, 0, 1, self->model->single_source, "%c_%u_%u",
                                    letter, self->model->points->places[point] + 1, candidate + 1),
                 point, self->model->points->weights[point]};
  g_array_append_val(self->shares[candidate], share);
  g_array_append_val(self->rows[point], share);
  ech_mip_add_term(self->mip, share.column, 1);
  ech_mip_add_term(self->mip, candidate, -1);
  ech_mip_end_row(self->mip, ECH_AT_MOST, 0);
}

/* In people, or else in shares. */
static void add_terms(Builder *self, const GArray *shares, gboolean in_people) {
  for (guint i = 0; i < shares->len; i++) {
    const Share *share = &g_array_index(shares, Share, i);
    ech_mip_add_term(self->mip, share->column, in_people ? share->people : 1);
  }
}

static void limit_loads(Builder *self, guint stage) {
  for (guint i = 0; i < self->model->candidates->count; i++) {
    if (self->shares[i]->len == 0)
      continue;
    add_terms(self, self->shares[i], TRUE);
    ech_mip_add_term(self->mip, i, -self->model->capacities[stage][i]);
    ech_mip_end_row(self->mip, ECH_AT_MOST, 0);
  }
}

static void add_trips(Builder *self, guint trip) {
  const EchCapacityModel *model = self->model;
  const EchWeightedPoints *points = model->points;
  char letter = model->trips[trip].stage == 1 && model->n_tiers == 1 ? 'a' : 'b';
  begin_service(self);
  for (guint point = 0; point < points->count && self->n_terms <= ECH_MIP_MAX_TERMS; point++) {
    if (points->demands[point] == 0)
      continue;
    for (guint i = 0; i < model->candidates->count; i++) {
      if (!has_room(self, i) || !ech_capacity_serves_trip(model, trip, i))
        continue;
      double cost = model->trips[trip].rate * points->demands[point] *
                    ech_point_distance(points, ech_capacity_site(model, i), point);
      if (isfinite(cost))
        add_share(self, letter, i, point, cost < ECH_NEGLIGIBLE_COST ? 0 : cost);
    }
    add_terms(self, self->rows[point], FALSE);
    ech_mip_end_row(self->mip, ECH_EXACTLY, 1);
  }
  limit_loads(self, model->trips[trip].stage);
}

/* What a candidate sends on, in `shares` for a depot and else in `links`, it must first receive. */
static void add_inflow(Builder *self, guint to, GArray **links) {
  const EchCapacityModel *model = self->model;
  guint tier = ech_capacity_tier(model, to);
  g_autoptr(GArray) inflows = g_array_new(FALSE, FALSE, sizeof(Share));
  for (guint from = 0; from < model->candidates->count; from++) {
    double cost = has_room(self, from) && ech_capacity_tier(model, from) + 1 == tier
                      ? ech_capacity_link_cost(model, from, to)
                      : INFINITY;
    if (isinf(cost))
      continue;
    double most = fmin(model->capacities[tier - 2][from], model->capacities[tier - 1][to]);
    guint column = ech_mip_add_column(self->mip, cost < ECH_NEGLIGIBLE_COST ? 0 : cost * most, 0, 1,
                                      FALSE, "f_%u_%u", ech_capacity_site(model, from) + 1,
                                      ech_capacity_site(model, to) + 1);
    g_array_append_vals(links[from], &(Share){column, .people = most}, 1);
    g_array_append_vals(inflows, &(Share){column, .people = -most}, 1);
    ech_mip_add_term(self->mip, column, 1);
    ech_mip_add_term(self->mip, from, -1);
    ech_mip_end_row(self->mip, ECH_AT_MOST, 0);
    self->n_terms += TERMS_PER_PAIR + 1;
  }
  add_terms(self, inflows, TRUE);
  add_terms(self, self->shares[to], TRUE);
  add_terms(self, links[to], TRUE);
  ech_mip_end_row(self->mip, ECH_EXACTLY, 0);
}

static void add_tiers(Builder *self) {
  const EchCapacityModel *model = self->model;
  GArray **links = new_lists(model->candidates->count);
  for (guint tier = model->n_tiers; tier > 1; tier--)
    for (guint i = 0; i < model->candidates->count && self->n_terms <= ECH_MIP_MAX_TERMS; i++)
      if (has_room(self, i) && ech_capacity_tier(model, i) == tier)
        add_inflow(self, i, links);
  for (guint i = 0; i < model->candidates->count; i++) {
    if (links[i]->len == 0)
      continue;
    add_terms(self, links[i], TRUE);
    ech_mip_add_term(self->mip, i, -model->capacities[ech_capacity_tier(model, i) - 1][i]);
    ech_mip_end_row(self->mip, ECH_AT_MOST, 0);
  }
  free_lists(links);
}

/* A column for each candidate says that it is open, with open ones all the way to the source.
 * Returns the first. */
static guint add_connections(Builder *self) {
  const EchCapacityModel *model = self->model;
  guint first = ech_mip_get_n_columns(self->mip), count = model->candidates->count;
  for (guint i = 0; i < count; i++) {
    ech_mip_add_term(self->mip, ech_mip_add_column(self->mip, 0, 0, 1, FALSE, "r_%u", i + 1), 1);
    ech_mip_add_term(self->mip, i, -1);
    ech_mip_end_row(self->mip, ECH_AT_MOST, 0);
  }
  for (guint to = 0; to < count; to++) {
    if (ech_capacity_tier(model, to) == 1)
      continue;
    for (guint from = 0; from < count; from++)
      if (ech_capacity_tier(model, from) + 1 == ech_capacity_tier(model, to) &&
          isfinite(ech_capacity_link_cost(model, from, to)))
        ech_mip_add_term(self->mip, first + from, -1);
    ech_mip_add_term(self->mip, first + to, 1);
    ech_mip_end_row(self->mip, ECH_AT_MOST, 0);
  }
  return first;
}

/* A client of no weight is in no flow, yet needs a path. */
static void add_idle_clients(Builder *self) {
  const EchCapacityModel *model = self->model;
  guint n_places = ech_places_get_count(ech_problem_get_places(model->problem, ECH_ROLE_DEMAND));
  guint connected = add_connections(self);
  for (guint place = 0; place < n_places; place++) {
    if (model->points->of_place[place] != ECH_NO_POINT)
      continue;
    for (guint i = 0; i < model->candidates->count; i++)
      if (ech_capacity_serves_trip(model, 0, i) &&
          isfinite(ech_distances_get(model->points->distances, ech_capacity_site(model, i),
                                     ECH_ROLE_DEMAND, place)))
        ech_mip_add_term(self->mip, connected + i, 1);
    ech_mip_end_row(self->mip, ECH_AT_LEAST, 1);
  }
}

/* `covered` is the first point's column. Where cover takes no capacity, a facility in reach is all
 * that it needs. */
static void add_reach(Builder *self, guint service, guint covered) {
  const EchCapacityModel *model = self->model;
  g_autofree EchIndexList *spare = NULL;
  begin_service(self);
  for (guint i = 0; i < model->candidates->count && self->n_terms <= ECH_MIP_MAX_TERMS; i++) {
    if (!has_room(self, i) || ech_capacity_of_reach(model, service, i) == 0)
      continue;
    const EchIndexList *reach = ech_look_up_reach(model, service, i, &spare);
    for (guint j = 0; j < reach->count; j++)
      if (model->values_cover)
        add_share(self, service == 0 ? 'b' : 'a', i, reach->at[j], 0);
      else
        g_array_append_vals(self->rows[reach->at[j]], &(Share){i}, 1);
    self->n_terms += model->values_cover ? 0 : reach->count;
  }
  for (guint point = 0; point < model->points->count; point++) {
    add_terms(self, self->rows[point], FALSE);
    ech_mip_add_term(self->mip, covered + point, -1);
    ech_mip_end_row(self->mip, model->values_cover ? ECH_EXACTLY : ECH_AT_LEAST, 0);
  }
  limit_loads(self, service);
}

static void add_cover(Builder *self) {
  const EchCapacityModel *model = self->model;
  const EchWeightedPoints *points = model->points;
  guint covered = ech_mip_get_n_columns(self->mip), n_zones = model->zones->count;
  for (guint point = 0; point < points->count; point++)
    ech_mip_add_column(self->mip, model->values_cover * points->weights[point], 0, 1, FALSE, "z_%u",
                       points->places[point] + 1);
  for (guint service = 0; service < model->n_reaches; service++)
    add_reach(self, service, covered);
  for (guint floor = 0; floor <= n_zones; floor++) {
    double need = ech_capacity_floor_need(model, &model->floors, floor);
    for (guint point = 0; need > 0 && point < points->count; point++)
      if (floor == n_zones || ech_capacity_zone_of(model, point) == (int)floor)
        ech_mip_add_term(self->mip, covered + point, points->weights[point]);
    if (need > 0)
      ech_mip_end_row(self->mip, ECH_AT_LEAST,
                      need - ECH_AMOUNT_TOLERANCE * ech_capacity_floor_total(model, floor));
  }
}

static gboolean build(Builder *self, GError **error) {
  const EchCapacityModel *model = self->model;
  self->mip = ech_mip_new(model->values_cover);
  ech_columns_add(self->mip, model->candidates, self->room);
  for (guint trip = 0; trip < model->n_trips; trip++)
    add_trips(self, trip);
  add_tiers(self);
  if (model->n_reaches > 0)
    add_cover(self);
  else if (model->needs_evaluator)
    add_idle_clients(self);
  if (self->n_terms > ECH_MIP_MAX_TERMS)
    ech_columns_refuse_size(error);
  return self->n_terms <= ECH_MIP_MAX_TERMS;
}

static void builder_clear(Builder *self) {
  free_lists(self->shares);
  free_lists(self->rows);
  g_clear_pointer(&self->mip, ech_mip_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Builder, builder_clear)

EchMip *ech_capacity_make_mip(const EchCapacityModel *model, GError **error) {
  g_auto(Builder) builder = {.model = model};
  return build(&builder, error) ? g_steal_pointer(&builder.mip) : NULL;
}

static gboolean offer_solution(gpointer data, const EchUnits *units, const double *values) {
  Builder *self = data;
  const EchCapacityModel *model = self->model;
  g_autofree guint *depots = model->single_source ? g_new0(guint, model->points->count) : NULL;
  for (guint i = 0; depots && i < model->candidates->count; i++)
    for (guint j = 0; j < self->shares[i]->len; j++) {
      const Share *share = &g_array_index(self->shares[i], Share, j);
      depots[share->point] = values[share->column] > 0.5 ? i : depots[share->point];
    }
  return isfinite(ech_judge_plan(&self->judge, units, depots));
}

gboolean ech_capacity_finish_with_cbc(EchRun *run, const EchCapacityModel *model, EchUnits *room,
                                      GError **error) {
  /* What the root has ruled out is no better than the best plan, which stays in. */
  g_autoptr(EchPlan) best = ech_run_ref_best(run);
  g_autofree EchUnits *units = best ? ech_candidates_read_plan(model->candidates, best) : NULL;
  for (guint i = 0; units && i < model->candidates->count; i++)
    room[i] |= units[i];
  g_auto(Builder) builder = {{run, model, INFINITY}, model, room};
  return build(&builder, error) &&
         ech_columns_solve(run, model->candidates, builder.mip, offer_solution, &builder, error);
}
