/* Turns head counts into workers' weeks. Colleagues on one contract work the same number of days,
 * give or take one; days off lie together where a swap allows; work below grade goes round. */
#include "solver/workforce/workforce.h"

#define WHOLE_WEEK (ECH_DAY_SETS - 1)

/* How many of a post work each set of days. */
typedef guint Rotas[ECH_DAY_SETS];

typedef struct {
  const EchHiring *hiring;
  guint8 scatter[ECH_DAY_SETS];
  Rotas *rotas;        /* by post */
  GArray *workers;     /* EchWorker, by post */
  guint *first_worker; /* by grade, and one past the last */
  guint8 *below_grade; /* by worker: such shifts so far */
} Roster;

/* The spells off in a set of working days. The week repeats, so Sunday joins Monday, but a spell
 * within one week is a little better. */
static guint8 scatter_of(guint worked) {
  guint off = ~worked & WHOLE_WEEK;
  guint off_the_day_before = (off << 1 | off >> (ECH_DAYS - 1)) & WHOLE_WEEK;
  return 8 * __builtin_popcount(off & ~off_the_day_before) + (off & off_the_day_before & 1);
}

/* The tidiest week of the right length that leaves the others a week they can work; of those, the
 * one on the busiest days. */
static guint choose_week(const Roster *roster, const guint *shifts, guint n_workers) {
  guint needed = 0, open = 0, total = 0;
  for (guint day = 0; day < ECH_DAYS; day++) {
    needed |= (shifts[day] == n_workers) << day;
    open |= (shifts[day] > 0 && shifts[day] < n_workers) << day;
    total += shifts[day];
  }
  guint n_days = (total + n_workers - 1) / n_workers, chosen = 0;
  gint64 best_score = G_MININT64;
  for (guint part = open;; part = (part - 1) & open) {
    guint week = needed | part;
    if (roster->hiring->n_days[week] == n_days) {
      gint64 score = -((gint64)(roster->scatter[week] / 8) << 40);
      for (guint day = 0; day < ECH_DAYS; day++)
        score += (week >> day & 1) * shifts[day];
      if (score > best_score) {
        best_score = score;
        chosen = week;
      }
    }
    if (part == 0)
      return chosen;
  }
}

/* A large staff takes its weeks in batches, small enough to leave the others room. */
static void deal_weeks(Roster *roster, guint post, guint *shifts, guint n_workers) {
  while (n_workers > 0) {
    guint week = choose_week(roster, shifts, n_workers), total = 0, batch = 1 + n_workers / 64;
    for (guint day = 0; day < ECH_DAYS; day++) {
      batch = MIN(batch, week >> day & 1 ? shifts[day] : n_workers - shifts[day]);
      total += shifts[day];
    }
    if (total % n_workers != 0)
      batch = MIN(batch, total % n_workers);
    roster->rotas[post][week] += batch;
    n_workers -= batch;
    for (guint day = 0; day < ECH_DAYS; day++)
      shifts[day] -= (week >> day & 1) * batch;
  }
}

/* Two workers of one grade share out anew the days on which just one of them works. */
static gboolean swap_days(const Roster *roster, guint *rota_a, guint a, guint *rota_b, guint b) {
  const guint8 *scatter = roster->scatter, *n_days = roster->hiring->n_days;
  guint best = a, either = a ^ b;
  for (guint part = either; part > 0; part = (part - 1) & either) {
    guint week = (a & b) | part;
    if (n_days[week] == n_days[a] &&
        scatter[week] + scatter[week ^ either] < scatter[best] + scatter[best ^ either])
      best = week;
  }
  if (best == a)
    return FALSE;
  guint n_pairs = MIN(rota_a[a], rota_b[b]);
  rota_a[a] -= n_pairs;
  rota_b[b] -= n_pairs;
  rota_a[best] += n_pairs;
  rota_b[best ^ either] += n_pairs;
  return TRUE;
}

static gboolean swap_between(const Roster *roster, guint *rota_a, guint *rota_b) {
  gboolean swapped = FALSE;
  for (guint a = 0; a < ECH_DAY_SETS; a++)
    for (guint b = 0; b < ECH_DAY_SETS && rota_a[a] > 0; b++)
      if (rota_b[b] > 0)
        swapped |= swap_days(roster, rota_a, a, rota_b, b);
  return swapped;
}

static void gather_days_off(Roster *roster, guint grade) {
  guint first = roster->hiring->first_post[grade], end = roster->hiring->first_post[grade + 1];
  for (gboolean swapped = TRUE; swapped;) {
    swapped = FALSE;
    for (guint a = first; a < end; a++)
      for (guint b = a; b < end; b++)
        swapped |= swap_between(roster, roster->rotas[a], roster->rotas[b]);
  }
}

/* At first everyone works at their own grade. */
static void list_workers(Roster *roster, guint post) {
  const EchPost *terms = &roster->hiring->posts[post];
  for (guint week = 0; week < ECH_DAY_SETS; week++) {
    EchWorker worker = {terms->contract};
    for (guint day = 0; day < ECH_DAYS; day++)
      worker.week[day] = (week >> day & 1) * (terms->grade + 1);
    for (guint i = 0; i < roster->rotas[post][week]; i++)
      g_array_append_val(roster->workers, worker);
  }
}

/* Gives jobs of a lower grade to those of `grade` who have done the fewest. */
static void lend(Roster *roster, guint grade, guint day, guint job, guint count) {
  for (guint turns = 0; turns < ECH_DAYS && count > 0; turns++)
    for (guint i = roster->first_worker[grade]; i < roster->first_worker[grade + 1] && count > 0;
         i++) {
      guint16 *shift = &g_array_index(roster->workers, EchWorker, i).week[day];
      if (*shift == grade + 1 && roster->below_grade[i] == turns) {
        *shift = job + 1;
        roster->below_grade[i]++;
        count--;
      }
    }
}

/* A grade that is short borrows from the nearest above that has workers to spare. */
static void assign_jobs(Roster *roster, guint day) {
  g_autofree gint64 *spare = g_new0(gint64, roster->hiring->n_grades);
  for (guint grade = 0; grade < roster->hiring->n_grades; grade++) {
    for (guint i = roster->first_worker[grade]; i < roster->first_worker[grade + 1]; i++)
      spare[grade] += g_array_index(roster->workers, EchWorker, i).week[day] != 0;
    spare[grade] -= ech_hiring_jobs(roster->hiring, grade, day);
    for (guint above = grade; above-- > 0 && spare[grade] < 0;) {
      gint64 count = CLAMP(spare[above], 0, -spare[grade]);
      lend(roster, above, day, grade, count);
      spare[above] -= count;
      spare[grade] += count;
    }
  }
}

EchPlan *ech_roster_build(const EchHiring *hiring, const double *heads) {
  g_autofree EchDayCounts *shifts = ech_shifts_share(hiring, heads);
  g_autofree Rotas *rotas = g_new0(Rotas, hiring->n_posts);
  g_autoptr(GArray) workers = g_array_new(FALSE, FALSE, sizeof(EchWorker));
  g_autofree guint *first_worker = g_new0(guint, hiring->n_grades + 1);
  Roster roster = {hiring, .rotas = rotas, .workers = workers, .first_worker = first_worker};
  for (guint week = 0; week < ECH_DAY_SETS; week++)
    roster.scatter[week] = scatter_of(week);

  for (guint post = 0; post < hiring->n_posts; post++)
    deal_weeks(&roster, post, shifts[post], (guint)heads[post]);
  for (guint grade = 0; grade < hiring->n_grades; grade++) {
    gather_days_off(&roster, grade);
    for (guint post = hiring->first_post[grade]; post < hiring->first_post[grade + 1]; post++)
      list_workers(&roster, post);
    first_worker[grade + 1] = workers->len;
  }
  g_autofree guint8 *below_grade = g_new0(guint8, workers->len);
  roster.below_grade = below_grade;
  for (guint day = 0; day < ECH_DAYS; day++)
    assign_jobs(&roster, day);

  EchPlan *plan = ech_plan_new();
  for (guint i = 0; i < workers->len; i++)
    ech_plan_set_worker(plan, i, &g_array_index(workers, EchWorker, i));
  return plan;
}
