/* Neighbouring sites stand in for each other, so branching on one hardly moves the bound. A branch
 * therefore asks whether any of a point's near sites is open. */
#include "solver/siting/bound/branching.h"

/* Shares nearer than this to a whole number count as whole. */
#define WHOLE 0.02

typedef struct {
  double score;
  guint point, track;
  gboolean is_trip;
  guint length; /* of a trip's list that makes the set */
} Need;

static double fraction_of(double share) { return fabs(share - round(share)); }

static gboolean choose_count(const EchSitingLp *self, EchBranch *branch) {
  const guint *first = self->model->candidates->first;
  for (int group = ECH_GROUP_NEW_2; group >= 0; group--) {
    double sum = 0;
    for (guint i = first[group]; i < first[group + 1]; i++)
      sum += self->now.shares[i];
    if (fraction_of(sum) > 5 * WHOLE && sum > self->counts.least[group] &&
        sum < self->counts.most[group]) {
      *branch = (EchBranch){ECH_BRANCH_COUNT, group, (guint)sum};
      return TRUE;
    }
  }
  return FALSE;
}

static void find_cover_need(const EchSitingLp *self, const guint *open, guint n_open, Need *best) {
  const EchSitingModel *model = self->model;
  g_autofree double *served = g_new(double, model->blocks->n_points + 1);
  for (guint service = 0; service < model->reach->n_services; service++) {
    ech_siting_lp_sum_service(model, service, open, n_open, self->now.shares, served);
    for (guint point = 0; point < model->blocks->n_points; point++) {
      double at_stake =
          self->now.needs[service][point] + 0.05 * self->person_scale * model->weights[point];
      double doubt = MIN(served[point], 1 - served[point]),
             score = at_stake * doubt * (1 + 2 * service);
      if (doubt > WHOLE && score > best->score)
        *best = (Need){score, point, service};
    }
  }
}

static void find_trip_need(const EchSitingLp *self, guint kind, Need *best) {
  const EchTripLists *lists = &self->lists[kind];
  for (guint point = 0; point < self->model->blocks->n_points; point++) {
    const EchDestination *first = lists->of_point[point];
    double weight = self->model->aim.trip_shares[kind] * self->model->blocks->weights[point];
    double trip = self->now.trips[kind][point], sum = 0, saving = 0;
    for (const EchDestination *next = first; next->distance < trip && sum < 1 - WHOLE; next++) {
      saving += self->now.shares[next->candidate] * (trip - next->distance);
      sum += self->now.shares[next->candidate];
      /* The wider set closes more on one side, so ties go to it. */
      double score = weight * saving * (1 - sum);
      if (sum > WHOLE && sum < 1 - WHOLE && score >= best->score)
        *best = (Need){score, point, kind, TRUE, next - first + 1};
    }
  }
}

static gboolean reaches(const EchSpans *spans, guint candidate, guint point) {
  ECH_FOR_SPANS (span, spans, candidate)
    if (point < span->end)
      return point >= span->begin;
  return FALSE;
}

static EchCut *make_set(const EchSitingLp *self, const Need *need, const guint *open,
                        guint n_open) {
  EchCut *cut = ech_cut_new(need->is_trip ? need->length : n_open, 1);
  const EchTripLists *lists = &self->lists[need->track];
  guint count = 0;
  for (guint i = 0; i < cut->count; i++) {
    guint candidate = need->is_trip ? lists->of_point[need->point][i].candidate : open[i];
    if (self->upper[candidate] > 0 &&
        (need->is_trip ||
         reaches(&self->model->reach->points_of[need->track], candidate, need->point)))
      cut->members[count++] = candidate;
  }
  cut->count = count;
  cut->members = g_renew(guint, cut->members, count);
  cut->coefficients = g_renew(double, cut->coefficients, count);
  return cut;
}

/* A relaxation that has not converged may still break a cut that it has, or a lower bound. */
static gboolean is_new_choice(const EchSitingLp *self, const EchCut *cut) {
  for (guint i = 0; i < cut->count; i++)
    if (self->lower[cut->members[i]] > 0)
      return FALSE;
  for (guint row = self->n_model_cuts; row < self->cuts->len; row++) {
    const EchCut *other = self->cuts->pdata[row];
    guint same = 0;
    for (guint i = 0; i < other->count && same < cut->count; i++)
      same += other->members[i] == cut->members[same];
    if (same == cut->count)
      return FALSE;
  }
  return cut->count > 1;
}

static gboolean choose_set(EchSitingLp *self, EchBranch *branch) {
  const EchSitingModel *model = self->model;
  if (self->cuts->len - self->n_model_cuts >= ECH_MAX_BRANCH_CUTS)
    return FALSE;
  guint n_open = 0;
  g_autofree guint *open = g_new(guint, model->candidates->count + 1);
  for (guint i = 0; i < model->candidates->count; i++) {
    open[n_open] = i;
    n_open += self->upper[i] > 0;
  }
  Need need = {0};
  if (model->reach)
    find_cover_need(self, open, n_open, &need);
  for (guint kind = 0; kind < 2; kind++)
    if (model->aim.trip_shares[kind] > 0)
      find_trip_need(self, kind, &need);
  self->work += 20 * (guint64)n_open + 40 * (guint64)model->blocks->n_points;
  if (need.score == 0)
    return FALSE;
  EchCut *cut = make_set(self, &need, open, n_open);
  if (is_new_choice(self, cut)) {
    *branch = (EchBranch){ECH_BRANCH_SET, .cut = cut};
    return TRUE;
  }
  ech_cut_unref(cut);
  return FALSE;
}

static EchBranch choose_candidate(const EchSitingLp *self) {
  EchBranch branch = {ECH_BRANCH_NONE};
  double best = -1;
  for (guint i = 0; i < self->model->candidates->count; i++) {
    double share = self->now.shares[i];
    double score = (fraction_of(share) + WHOLE * MIN(share - self->lower[i], 1)) *
                   self->model->candidates->at[i].level;
    if (self->lower[i] < self->upper[i] && MAX(score, 0) > best) {
      best = MAX(score, 0);
      branch =
          (EchBranch){ECH_BRANCH_UNITS, i, (guint)CLAMP(share, self->lower[i], self->upper[i] - 1)};
    }
  }
  return branch;
}

EchBranch ech_choose_branch(EchSitingLp *lp) {
  EchBranch branch = choose_candidate(lp);
  if (branch.kind != ECH_BRANCH_NONE && !choose_count(lp, &branch))
    choose_set(lp, &branch);
  return branch;
}

void ech_take_branch(EchSitingLp *lp, const EchBranch *branch, gboolean more) {
  if (branch->kind == ECH_BRANCH_COUNT)
    (more ? lp->counts.least : lp->counts.most)[branch->subject] = branch->most + more;
  else if (branch->kind == ECH_BRANCH_UNITS)
    (more ? lp->lower : lp->upper)[branch->subject] = branch->most + more;
  else if (more)
    g_ptr_array_add(lp->cuts, ech_cut_ref(branch->cut));
  else
    for (guint i = 0; i < branch->cut->count; i++)
      lp->upper[branch->cut->members[i]] = 0;
}
