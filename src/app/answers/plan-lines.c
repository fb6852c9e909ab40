#include "app/answers/plan-lines.h"

#include "analysis/variants.h"

typedef struct {
  EchChartedPlan plan;
  EchPoint at;
  gboolean dropped; /* it stays, as a plot may still lend it */
} Entry;

struct EchPlanLines {
  GMutex lock;
  EchProblem *origin;
  EchChart axes;
  EchKinFunc is_kin;
  guint n_lines;
  char *names[ECH_MAX_PLAN_LINES];
  GArray *entries[ECH_MAX_PLAN_LINES];
};

EchPlanLines *ech_plan_lines_new(const EchProblem *origin, EchChart axes, EchKinFunc is_kin) {
  EchPlanLines *lines = g_atomic_rc_box_new(EchPlanLines);
  *lines = (EchPlanLines){.origin = ech_problem_ref(origin), .axes = axes, .is_kin = is_kin};
  g_mutex_init(&lines->lock);
  return lines;
}

EchPlanLines *ech_plan_lines_ref(EchPlanLines *lines) { return g_atomic_rc_box_acquire(lines); }

static void clear_lines(gpointer data) {
  EchPlanLines *lines = data;
  for (guint i = 0; i < lines->n_lines; i++) {
    g_free(lines->names[i]);
    g_array_unref(lines->entries[i]);
  }
  ech_problem_unref(lines->origin);
  g_mutex_clear(&lines->lock);
}

void ech_plan_lines_unref(EchPlanLines *lines) { g_atomic_rc_box_release_full(lines, clear_lines); }

static void clear_entry(gpointer data) {
  Entry *entry = data;
  ech_curve_point_clear(&entry->plan.point);
  g_free(entry->plan.caption);
}

void ech_plan_lines_add_line(EchPlanLines *lines, char *name) {
  g_assert(lines->n_lines < ECH_MAX_PLAN_LINES);
  lines->names[lines->n_lines] = name;
  lines->entries[lines->n_lines] = g_array_new(FALSE, FALSE, sizeof(Entry));
  g_array_set_clear_func(lines->entries[lines->n_lines++], clear_entry);
}

void ech_plan_lines_add(EchPlanLines *lines, guint line, const EchCurvePoint *point, EchPoint at,
                        char *caption) {
  Entry entry = {{{point->count, ech_problem_ref(point->problem), ech_plan_ref(point->plan)}}, at};
  entry.plan.caption = caption;
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lines->lock);
  GArray *entries = lines->entries[line];
  guint index = entries->len;
  while (index > 0 && g_array_index(entries, Entry, index - 1).at.x > at.x)
    index--;
  g_array_insert_val(entries, index, entry);
}

void ech_plan_lines_keep_only(EchPlanLines *lines, guint line, const GArray *kept) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lines->lock);
  for (guint i = 0; i < lines->entries[line]->len; i++) {
    Entry *entry = &g_array_index(lines->entries[line], Entry, i);
    entry->dropped = TRUE;
    for (guint j = 0; j < kept->len; j++)
      entry->dropped &= g_array_index(kept, EchCurvePoint, j).plan != entry->plan.point.plan;
  }
}

gboolean ech_plan_lines_hold(EchPlanLines *lines, const EchProblem *problem) {
  if (problem == lines->origin || (lines->is_kin && lines->is_kin(lines->origin, problem)))
    return TRUE;
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lines->lock);
  for (guint line = 0; line < lines->n_lines; line++)
    for (guint i = 0; i < lines->entries[line]->len; i++)
      if (g_array_index(lines->entries[line], Entry, i).plan.point.problem == problem)
        return TRUE;
  return FALSE;
}

void ech_plan_lines_plot(EchPlanLines *lines, EchPlanPlot *plot) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lines->lock);
  plot->chart = lines->axes;
  plot->chart.series = plot->series;
  plot->chart.n_series = lines->n_lines;
  for (guint line = 0; line < lines->n_lines; line++) {
    GArray *positions = plot->positions[line] = g_array_new(FALSE, FALSE, sizeof(EchPoint));
    plot->plans[line] = g_array_new(FALSE, FALSE, sizeof(EchChartedPlan));
    for (guint i = 0; i < lines->entries[line]->len; i++) {
      const Entry *entry = &g_array_index(lines->entries[line], Entry, i);
      if (entry->dropped)
        continue;
      g_array_append_vals(positions, &entry->at, 1);
      g_array_append_vals(plot->plans[line], &entry->plan, 1);
    }
    plot->series[line] = (EchSeries){lines->names[line], (const EchPoint *)positions->data,
                                     positions->len,     line,
                                     .dashed = line > 0, .dots = TRUE};
  }
}

const EchChartedPlan *ech_plan_plot_get(const EchPlanPlot *plot, EchChartPoint at) {
  const GArray *plans = at.series < ECH_MAX_PLAN_LINES ? plot->plans[at.series] : NULL;
  return plans && at.index < plans->len ? &g_array_index(plans, EchChartedPlan, at.index) : NULL;
}

void ech_plan_plot_clear(EchPlanPlot *plot) {
  for (guint line = 0; line < ECH_MAX_PLAN_LINES; line++) {
    g_clear_pointer(&plot->positions[line], g_array_unref);
    g_clear_pointer(&plot->plans[line], g_array_unref);
  }
}
