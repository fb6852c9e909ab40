#include "solver/siting/median/plan.h"

static EchInts spread(guint member) { return (EchInts){0} + (gint32)member; }

static EchStripLink *get_link(const EchMedianPlan *self, guint link) {
  return &g_array_index(self->links, EchStripLink, link);
}

static void empty_strip(const EchMedianCore *core, guint index, EchStrip *strip) {
  strip->nearest = strip->second = core->fallbacks[index];
  for (guint quad = 0; quad < ECH_QUADS; quad++)
    strip->owners[quad] = spread(core->count);
}

static inline void serve(EchStrip *strip, const EchStripLink *link) {
  for (guint quad = 0; quad < ECH_QUADS; quad++) {
    EchFloats distance = link->distances->of[quad], nearest = strip->nearest.of[quad];
    strip->owners[quad] =
        ech_ints_choose(distance < nearest, spread(link->member), strip->owners[quad]);
    strip->second.of[quad] =
        ech_floats_min(strip->second.of[quad], ech_floats_max(distance, nearest));
    strip->nearest.of[quad] = ech_floats_min(distance, nearest);
  }
}

static void link_in(EchMedianPlan *self, guint strip, guint member,
                    const EchFloatBlock *distances) {
  guint link = self->free_link;
  if (link > 0)
    self->free_link = get_link(self, link)->next;
  else
    link = g_array_set_size(self->links, self->links->len + 1)->len - 1;
  *get_link(self, link) = (EchStripLink){distances, member, self->heads[strip]};
  self->heads[strip] = link;
  serve(&self->strips[strip], get_link(self, link));
}

static void link_out(EchMedianPlan *self, guint strip, guint member) {
  EchStrip fresh;
  empty_strip(self->core, strip, &fresh);
  for (guint *at = &self->heads[strip]; *at > 0;) {
    guint index = *at;
    EchStripLink *link = get_link(self, index);
    if (link->member == member) {
      *at = link->next;
      link->next = self->free_link;
      self->free_link = index;
    } else {
      serve(&fresh, link);
      at = &link->next;
    }
  }
  self->strips[strip] = fresh;
}

double ech_median_flip(EchMedianPlan *plan, guint member) {
  gboolean opens = plan->is_open[member] ^= TRUE;
  EchFloats rise = {0};
  for (guint kind = 0; kind < 2; kind++) {
    const EchColumn *column = &plan->core->members[member].columns[kind];
    for (guint i = 0; i < column->count; i++) {
      guint strip = column->strips[i];
      EchFloatBlock before = plan->strips[strip].nearest;
      if (opens)
        link_in(plan, strip, member, &column->distances[i]);
      else
        link_out(plan, strip, member);
      for (guint quad = 0; quad < ECH_QUADS; quad++)
        rise += plan->core->weights[strip].of[quad] *
                (plan->strips[strip].nearest.of[quad] - before.of[quad]);
      for (guint link = plan->heads[strip]; link > 0; link = get_link(plan, link)->next) {
        plan->losses[get_link(plan, link)->member][kind] = NAN;
        plan->work += 4;
      }
    }
    plan->work += 10 + 10 * column->count;
  }
  return ech_floats_sum(rise);
}

double ech_median_loss(EchMedianPlan *plan, guint member, guint kind) {
  if (!isnan(plan->losses[member][kind]))
    return plan->losses[member][kind];
  const EchColumn *column = &plan->core->members[member].columns[kind];
  EchFloats loss = {0};
  for (guint i = 0; i < column->count; i++) {
    const EchStrip *strip = &plan->strips[column->strips[i]];
    for (guint quad = 0; quad < ECH_QUADS; quad++)
      loss += ech_floats_where(strip->owners[quad] == spread(member),
                               plan->core->weights[column->strips[i]].of[quad] *
                                   (strip->second.of[quad] - strip->nearest.of[quad]));
  }
  plan->work += 5 + 3 * column->count;
  return plan->losses[member][kind] = ech_floats_sum(loss);
}

void ech_median_weigh_swaps(EchMedianPlan *plan, guint in, const guint outs[2], guint kind,
                            double rises[2]) {
  const EchColumn *column = &plan->core->members[in].columns[kind];
  EchInts one = spread(outs[0]), other = spread(outs[1]);
  EchFloats gain = {0}, spared[2] = {{0}};
  for (guint i = 0; i < column->count; i++) {
    const EchStrip *strip = &plan->strips[column->strips[i]];
    const EchFloatBlock *weights = &plan->core->weights[column->strips[i]];
    EchFloats gained = {0}, by_one = {0}, by_other = {0};
    for (guint quad = 0; quad < ECH_QUADS; quad++) {
      EchFloats nearest = strip->nearest.of[quad], second = strip->second.of[quad];
      EchFloats distance = ech_floats_min(column->distances[i].of[quad], second);
      /* The part of its owner's loss that the newcomer makes good. */
      EchFloats made_good = weights->of[quad] * (second - ech_floats_max(distance, nearest));
      gained += weights->of[quad] * (nearest - ech_floats_min(distance, nearest));
      by_one += ech_floats_where(strip->owners[quad] == one, made_good);
      by_other += ech_floats_where(strip->owners[quad] == other, made_good);
    }
    gain += gained;
    spared[0] += by_one;
    spared[1] += by_other;
  }
  plan->work += 20 + 5 * column->count;
  for (guint i = 0; i < 2; i++)
    rises[i] = ech_median_loss(plan, outs[i], kind) - ech_floats_sum(spared[i] + gain);
}

EchMedianPlan *ech_median_plan_new(const EchMedianCore *core, const EchUnits *units) {
  EchMedianPlan *self = g_new(EchMedianPlan, 1);
  *self = (EchMedianPlan){core,
                          g_new0(guint8, core->count + 1),
                          g_new(EchStrip, core->n_strips),
                          g_new0(guint, core->n_strips),
                          g_array_set_size(g_array_new(FALSE, TRUE, sizeof(EchStripLink)), 1),
                          .losses = g_malloc0_n(core->count + 1, sizeof *self->losses)};
  for (guint strip = 0; strip < core->n_strips; strip++)
    empty_strip(core, strip, &self->strips[strip]);
  for (guint member = 0; member < core->count; member++)
    if (units[core->members[member].candidate] > 0)
      ech_median_flip(self, member);
  return self;
}

EchMedianPlan *ech_median_plan_copy(const EchMedianPlan *plan) {
  const EchMedianCore *core = plan->core;
  EchMedianPlan *self = g_new(EchMedianPlan, 1);
  *self = (EchMedianPlan){core,
                          g_memdup2(plan->is_open, core->count + 1),
                          g_memdup2(plan->strips, core->n_strips * sizeof *plan->strips),
                          g_memdup2(plan->heads, core->n_strips * sizeof *plan->heads),
                          g_array_copy(plan->links),
                          plan->free_link,
                          g_memdup2(plan->losses, (core->count + 1) * sizeof *plan->losses)};
  return self;
}

void ech_median_plan_free(EchMedianPlan *plan) {
  g_free(plan->is_open);
  g_free(plan->strips);
  g_free(plan->heads);
  g_array_unref(plan->links);
  g_free(plan->losses);
  g_free(plan);
}

EchUnits *ech_median_plan_to_units(const EchMedianPlan *plan) {
  const EchMedianCore *core = plan->core;
  EchUnits *units = ech_candidates_new_units(core->model->candidates);
  for (guint member = 0; member < core->count; member++)
    units[core->members[member].candidate] = plan->is_open[member];
  return units;
}
