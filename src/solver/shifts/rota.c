#include "solver/shifts/rota.h"

#include <math.h>

#define TEAM(rota, index) (&g_array_index(rota, EchTeam, index))

EchRota *ech_rota_new(void) { return g_array_new(FALSE, FALSE, sizeof(EchTeam)); }

void ech_rota_add(EchRota *rota, guint offer, EchWeek week, guint count) {
  EchTeam team = {offer, week, count};
  g_array_append_val(rota, team);
}

static int compare_teams(gconstpointer a, gconstpointer b) {
  const EchTeam *first = a, *second = b;
  if (first->offer != second->offer)
    return first->offer < second->offer ? -1 : 1;
  return (first->week > second->week) - (first->week < second->week);
}

void ech_rota_tidy(EchRota *rota) {
  g_array_sort(rota, compare_teams);
  guint kept = 0;
  for (guint i = 0; i < rota->len; i++) {
    EchTeam team = *TEAM(rota, i);
    if (team.count == 0 || team.week == 0)
      continue;
    if (kept > 0 && compare_teams(TEAM(rota, kept - 1), &team) == 0)
      TEAM(rota, kept - 1)->count += team.count;
    else
      *TEAM(rota, kept++) = team;
  }
  g_array_set_size(rota, kept);
}

static double *count_on_duty(const EchRostering *rostering, const EchRota *rota) {
  double *on_duty = g_new0(double, rostering->n_cells);
  for (guint i = 0; i < rota->len; i++) {
    guint slots[ECH_DAYS], grade = rostering->offers[TEAM(rota, i)->offer].grade;
    for (guint n = ech_week_list_slots(rostering, TEAM(rota, i)->week, slots); n-- > 0;)
      on_duty[grade * rostering->n_slots + slots[n]] += TEAM(rota, i)->count;
  }
  return on_duty;
}

/* Those with the greatest premium go first, and then those with the fullest week. */
static void stand_down(const EchRostering *rostering, EchRota *rota, guint grade, guint slot,
                       guint count) {
  guint day = slot / rostering->n_shifts, slots[ECH_DAYS];
  while (count > 0) {
    guint chosen = 0;
    double premium = -1, fullness = 0;
    for (guint i = 0; i < rota->len; i++) {
      const EchTeam *team = TEAM(rota, i);
      const EchOffer *offer = &rostering->offers[team->offer];
      if (offer->grade != grade || team->count == 0 ||
          ech_week_get(team->week, day) != (int)(slot % rostering->n_shifts))
        continue;
      double full = (double)ech_week_list_slots(rostering, team->week, slots) / offer->days;
      if (offer->premiums[slot] > premium ||
          (offer->premiums[slot] == premium && full > fullness)) {
        chosen = i;
        premium = offer->premiums[slot];
        fullness = full;
      }
    }
    EchTeam *team = TEAM(rota, chosen);
    guint taken = MIN(count, team->count);
    team->count -= taken;
    count -= taken;
    ech_rota_add(rota, team->offer, ech_week_with(team->week, day, ECH_DAY_OFF), taken);
  }
}

/* From the lowest grade up, so that as few as can be work below their own. */
gboolean ech_rota_trim(const EchRostering *rostering, EchRota *rota) {
  g_autofree double *on_duty = count_on_duty(rostering, rota);
  gboolean complete = TRUE;
  for (guint slot = 0; slot < rostering->n_slots; slot++) {
    double undone = 0;
    for (guint grade = rostering->n_grades; grade-- > 0;) {
      guint cell = grade * rostering->n_slots + slot;
      undone += rostering->jobs[cell] - on_duty[cell];
      if (undone < 0)
        stand_down(rostering, rota, grade, slot, (guint)-undone);
      undone = fmax(undone, 0);
    }
    complete &= undone == 0;
  }
  ech_rota_tidy(rota);
  return complete;
}

double ech_rota_get_cost(const EchRostering *rostering, const EchRota *rota) {
  double cost = 0;
  for (guint i = 0; i < rota->len; i++) {
    const EchOffer *offer = &rostering->offers[TEAM(rota, i)->offer];
    cost += TEAM(rota, i)->count *
            (offer->cost + ech_week_get_premium(rostering, offer, TEAM(rota, i)->week));
  }
  return cost;
}

void ech_rota_count_heads(const EchRostering *rostering, const EchRota *rota, double *heads) {
  memset(heads, 0, rostering->n_offers * sizeof *heads);
  for (guint i = 0; i < rota->len; i++)
    heads[TEAM(rota, i)->offer] += TEAM(rota, i)->count;
}

typedef struct {
  const EchRostering *rostering;
  EchPlan *plan;
  guint *first_worker; /* by grade, and one past the last */
  guint8 *below_grade; /* by worker: such shifts so far */
} Assignment;

/* Gives jobs of a lower grade to those of `grade` who have done the fewest. */
static void lend(const Assignment *assignment, guint grade, guint slot, guint job, guint count) {
  guint n_shifts = assignment->rostering->n_shifts, day = slot / n_shifts, n_workers;
  const EchWorker *workers = ech_plan_get_workers(assignment->plan, &n_workers);
  for (guint turns = 0; turns < ECH_DAYS && count > 0; turns++)
    for (guint i = assignment->first_worker[grade];
         i < assignment->first_worker[grade + 1] && count > 0; i++) {
      EchWorker worker = workers[i];
      if (worker.week[day] != grade + 1 || assignment->below_grade[i] != turns ||
          ech_plan_get_shift(assignment->plan, i, day) != slot % n_shifts)
        continue;
      worker.week[day] = job + 1;
      ech_plan_set_worker(assignment->plan, i, &worker);
      assignment->below_grade[i]++;
      count--;
    }
}

/* A grade that is short borrows from the nearest above that has workers to spare. */
static void assign_jobs(const Assignment *assignment, guint slot, double *spare) {
  const EchRostering *rostering = assignment->rostering;
  for (guint grade = 0; grade < rostering->n_grades; grade++) {
    double *own = &spare[grade * rostering->n_slots + slot];
    *own -= rostering->jobs[grade * rostering->n_slots + slot];
    for (guint above = grade; above-- > 0 && *own < 0;) {
      double *theirs = &spare[above * rostering->n_slots + slot], count = CLAMP(*theirs, 0, -*own);
      lend(assignment, above, slot, grade, (guint)count);
      *theirs -= count;
      *own += count;
    }
  }
}

static void add_worker(EchPlan *plan, guint index, const EchOffer *offer, EchWeek week) {
  EchWorker worker = {offer->contract};
  for (guint day = 0; day < ECH_DAYS; day++)
    worker.week[day] = ech_week_get(week, day) != ECH_DAY_OFF ? offer->grade + 1 : 0;
  ech_plan_set_worker(plan, index, &worker);
  for (guint day = 0; day < ECH_DAYS; day++)
    ech_plan_set_shift(plan, index, day, MAX(ech_week_get(week, day), 0));
}

EchPlan *ech_rota_to_plan(const EchRostering *rostering, const EchRota *rota) {
  EchPlan *plan = ech_plan_new();
  g_autofree guint *first_worker = g_new0(guint, rostering->n_grades + 1);
  guint n_workers = 0, next = 0;
  for (guint grade = 0; grade < rostering->n_grades; grade++) {
    for (; next < rota->len && rostering->offers[TEAM(rota, next)->offer].grade == grade; next++)
      for (guint n = 0; n < TEAM(rota, next)->count; n++)
        add_worker(plan, n_workers++, &rostering->offers[TEAM(rota, next)->offer],
                   TEAM(rota, next)->week);
    first_worker[grade + 1] = n_workers;
  }
  g_autofree guint8 *below_grade = g_new0(guint8, n_workers + 1);
  g_autofree double *spare = count_on_duty(rostering, rota);
  for (guint slot = 0; slot < rostering->n_slots; slot++)
    assign_jobs(&(Assignment){rostering, plan, first_worker, below_grade}, slot, spare);
  return plan;
}

static EchWeek read_week(const EchRostering *rostering, const EchOffer *offer, const EchPlan *plan,
                         guint index) {
  guint count;
  const EchWorker *worker = &ech_plan_get_workers(plan, &count)[index];
  EchWeek week = 0;
  for (guint day = 0; day < ECH_DAYS; day++) {
    guint shift = ech_plan_get_shift(plan, index, day);
    if (worker->week[day] == 0 || shift >= rostering->n_shifts)
      continue;
    EchWeek longer = ech_week_with(week, day, (int)shift);
    week = ech_week_is_lawful(rostering, offer, longer) ? longer : week;
  }
  return week;
}

EchRota *ech_rota_from_plan(const EchRostering *rostering, const EchPlan *plan) {
  EchRota *rota = ech_rota_new();
  g_autofree double *heads = g_new0(double, rostering->n_offers + 1);
  guint count;
  const EchWorker *workers = ech_plan_get_workers(plan, &count);
  for (guint i = 0; i < count; i++) {
    int offer = ech_rostering_find_offer(rostering, workers[i].contract);
    if (offer >= 0 && ++heads[offer] <= rostering->offers[offer].most)
      ech_rota_add(rota, offer, read_week(rostering, &rostering->offers[offer], plan, i), 1);
  }
  ech_rota_tidy(rota);
  return rota;
}

/* Adds one team for the grade's undone jobs. Busy slots count for a little more, so that what is
 * left stays even. */
static gboolean hire_team(const EchRostering *rostering, EchRota *rota, guint grade,
                          const double *leanings, double *undone, double *heads) {
  double values[ECH_MAX_SLOTS], busiest = 0, least_rate = INFINITY;
  for (guint slot = 0; slot < rostering->n_slots; slot++)
    busiest = fmax(busiest, undone[slot]);
  if (busiest == 0)
    return FALSE;
  EchTeam team = {0};
  for (guint i = 0; i < rostering->n_offers && rostering->offers[i].grade <= grade; i++) {
    const EchOffer *offer = &rostering->offers[i];
    for (guint slot = 0; slot < rostering->n_slots; slot++)
      values[slot] = (undone[slot] > 0) * (1 + 0.1 * undone[slot] / busiest) *
                     (leanings != NULL ? leanings[i * rostering->n_slots + slot] : 1);
    EchWeek week = 0;
    double value = heads[i] < offer->most ? ech_week_find_best(rostering, offer, values, &week) : 0;
    double rate =
        value > 0 ? (offer->cost + ech_week_get_premium(rostering, offer, week)) / value : INFINITY;
    if (rate < least_rate) {
      least_rate = rate;
      team = (EchTeam){i, week};
    }
  }
  if (team.week == 0)
    return FALSE;
  guint slots[ECH_DAYS], n_slots = ech_week_list_slots(rostering, team.week, slots);
  double count = rostering->offers[team.offer].most - heads[team.offer];
  for (guint i = 0; i < n_slots; i++)
    count = fmin(count, ceil(undone[slots[i]] / 3));
  for (guint i = 0; i < n_slots; i++)
    undone[slots[i]] -= count;
  heads[team.offer] += count;
  ech_rota_add(rota, team.offer, team.week, (guint)count);
  return TRUE;
}

gboolean ech_rota_complete(const EchRostering *rostering, EchRota *rota, const double *leanings) {
  g_autofree double *on_duty = count_on_duty(rostering, rota);
  g_autofree double *heads = g_new(double, rostering->n_offers + 1);
  ech_rota_count_heads(rostering, rota, heads);
  double undone[ECH_MAX_SLOTS] = {0};
  for (guint grade = 0; grade < rostering->n_grades; grade++) {
    for (guint slot = 0; slot < rostering->n_slots; slot++)
      undone[slot] += rostering->jobs[grade * rostering->n_slots + slot] -
                      on_duty[grade * rostering->n_slots + slot];
    while (hire_team(rostering, rota, grade, leanings, undone, heads))
      continue;
  }
  return ech_rota_trim(rostering, rota);
}
