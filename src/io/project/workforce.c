/* Grades, contracts and a plan's workers in a project file. */
#include "io/project/format.h"
#include "model/shifts.h"

static void write_shifts(GVariantBuilder *record, const EchWorkforce *workforce) {
  if (ech_workforce_get_n_shifts(workforce) == 0)
    return;
  GVariantBuilder shifts = ECH_LIST_INIT;
  for (guint shift = 0; shift < ech_workforce_get_n_shifts(workforce); shift++) {
    GVariantBuilder row = ECH_RECORD_INIT;
    ech_record_put(&row, "name", "s", ech_workforce_get_shift_name(workforce, shift));
    ech_record_put(&row, "night", "b", ech_workforce_is_night(workforce, shift));
    g_variant_builder_add(&shifts, ECH_RECORD_TYPE, &row);
  }
  ech_record_put(record, "shifts", "a" ECH_RECORD_TYPE, &shifts);
}

static void write_jobs(GVariantBuilder *row, const EchWorkforce *workforce, guint grade) {
  guint n_periods = ech_workforce_count_periods(workforce);
  double jobs[ECH_MAX_SHIFTS * ECH_DAYS];
  guint32 crews[ECH_MAX_SHIFTS];
  gboolean has_crew = FALSE;
  for (guint shift = 0; shift < n_periods; shift++) {
    for (guint day = 0; day < ECH_DAYS; day++)
      jobs[shift * ECH_DAYS + day] = ech_workforce_get_jobs(workforce, grade, shift, day);
    crews[shift] = ech_workforce_get_least_crew(workforce, grade, shift);
    has_crew |= crews[shift] > 0;
  }
  ech_record_put_numbers(row, "jobs", jobs, (gsize)n_periods * ECH_DAYS);
  if (has_crew)
    ech_record_put_array(row, "least-crew", "au", g_memdup2(crews, n_periods * sizeof *crews),
                         n_periods * sizeof *crews);
}

void ech_write_workforce(GVariantBuilder *record, gconstpointer part, EchSharedParts *parts) {
  GVariantBuilder grades = ECH_LIST_INIT, contracts = ECH_LIST_INIT;
  for (guint number = 1; number <= ech_workforce_get_n_grades(part); number++) {
    const EchGrade *grade = ech_workforce_get_grade(part, number);
    GVariantBuilder row = ECH_RECORD_INIT;
    ech_record_put(&row, "name", "s", grade->name);
    write_jobs(&row, part, number);
    g_variant_builder_add(&grades, ECH_RECORD_TYPE, &row);
  }
  for (guint i = 0; i < ech_workforce_get_n_contracts(part); i++) {
    const EchContract *contract = ech_workforce_get_contract(part, i);
    GVariantBuilder row = ECH_RECORD_INIT;
    ech_record_put(&row, "grade", "t", (guint64)contract->grade);
    ech_record_put(&row, "pattern", "s", contract->pattern);
    ech_record_put(&row, "days", "t", (guint64)contract->days);
    ech_record_put(&row, "hours", "d", contract->hours);
    ech_record_put(&row, "cost", "d", contract->cost);
    if (ech_workforce_get_contract_shifts(part, i) != 0)
      ech_record_put(&row, "shifts", "t", (guint64)ech_workforce_get_contract_shifts(part, i));
    if (ech_workforce_get_available(part, i) >= 0)
      ech_record_put(&row, "available", "t", (guint64)ech_workforce_get_available(part, i));
    g_variant_builder_add(&contracts, ECH_RECORD_TYPE, &row);
  }
  write_shifts(record, part);
  ech_record_put(record, "grades", "a" ECH_RECORD_TYPE, &grades);
  ech_record_put(record, "contracts", "a" ECH_RECORD_TYPE, &contracts);
}

static void read_shifts(EchRecord *record, EchWorkforce *workforce) {
  const GPtrArray *shifts = ech_record_get_list(record, "shifts");
  for (guint i = 0; i < shifts->len && ech_record_expect(record, i < ECH_MAX_SHIFTS); i++) {
    g_auto(EchRecord) row = ech_record_open(record->state, shifts->pdata[i]);
    const char *name = ech_record_get_text(&row, "name");
    ech_workforce_set_shift(workforce, i, name, ech_record_get_flag(&row, "night"));
  }
}

static void read_jobs(EchRecord *row, EchWorkforce *workforce, guint grade) {
  gsize n_periods = ech_workforce_count_periods(workforce), n_crews;
  double jobs[ECH_MAX_SHIFTS * ECH_DAYS] = {0};
  ech_record_get_amounts(row, "jobs", jobs, n_periods * ECH_DAYS);
  for (guint i = 0; i < n_periods * ECH_DAYS; i++)
    ech_workforce_set_jobs(workforce, grade, i / ECH_DAYS, i % ECH_DAYS, jobs[i]);
  const guint32 *crews = ech_record_get_array(row, "least-crew", "au", sizeof *crews, &n_crews);
  for (guint shift = 0; shift < n_crews && ech_record_expect(row, n_crews == n_periods); shift++)
    ech_workforce_set_least_crew(workforce, grade, shift, crews[shift]);
}

gpointer ech_read_workforce(EchRecord *record, const EchSharedParts *parts) {
  EchWorkforce *workforce = ech_workforce_new();
  read_shifts(record, workforce);
  const GPtrArray *grades = ech_record_get_list(record, "grades");
  const GPtrArray *contracts = ech_record_get_list(record, "contracts");
  for (guint i = 0; i < grades->len && ech_record_expect(record, i < G_MAXUINT16); i++) {
    g_auto(EchRecord) row = ech_record_open(record->state, grades->pdata[i]);
    EchGrade grade = {ech_record_get_text(&row, "name")};
    ech_workforce_set_grade(workforce, i + 1, &grade);
    read_jobs(&row, workforce, i + 1);
  }
  for (guint i = 0; i < contracts->len; i++) {
    g_auto(EchRecord) row = ech_record_open(record->state, contracts->pdata[i]);
    EchContract contract = {
        ech_record_get_whole(&row, "grade", grades->len, 0), ech_record_get_text(&row, "pattern"),
        ech_record_get_whole(&row, "days", ECH_DAYS, 0), ech_record_get_number(&row, "hours", 0),
        ech_record_get_number(&row, "cost", 0)};
    guint all_shifts = (1U << ech_workforce_get_n_shifts(workforce)) - 1;
    guint shifts = ech_record_get_whole(&row, "shifts", all_shifts, 0);
    guint64 available = ech_record_get_whole(&row, "available", G_MAXINT, G_MAXUINT64);
    if (!ech_record_expect(&row, contract.grade >= 1 && ech_is_amount(contract.hours) &&
                                     ech_is_amount(contract.cost)))
      continue;
    ech_workforce_set_contract(workforce, i, &contract);
    ech_workforce_set_contract_shifts(workforce, i, shifts);
    ech_workforce_set_available(workforce, i, available <= G_MAXINT ? (int)available : -1);
  }
  return workforce;
}

static void write_shifts_worked(GVariantBuilder *record, const EchPlan *plan, gsize n_days) {
  g_autofree guint8 *shifts = g_malloc(n_days);
  gboolean in_use = FALSE;
  for (gsize i = 0; i < n_days; i++) {
    shifts[i] = ech_plan_get_shift(plan, i / ECH_DAYS, i % ECH_DAYS);
    in_use |= shifts[i] > 0;
  }
  if (in_use)
    ech_record_put_array(record, "shift", "ay", g_steal_pointer(&shifts), n_days);
}

static void write_names(GVariantBuilder *record, const EchPlan *plan, guint count) {
  g_auto(GVariantBuilder) names = ECH_LIST_INIT;
  gboolean in_use = FALSE;
  for (guint i = 0; i < count; i++) {
    if (!*ech_plan_get_worker_name(plan, i))
      continue;
    GVariantBuilder row = ECH_RECORD_INIT;
    ech_record_put(&row, "worker", "t", (guint64)i);
    ech_record_put(&row, "name", "s", ech_plan_get_worker_name(plan, i));
    g_variant_builder_add(&names, ECH_RECORD_TYPE, &row);
    in_use = TRUE;
  }
  if (in_use)
    ech_record_put(record, "names", "a" ECH_RECORD_TYPE, &names);
}

void ech_write_workers(GVariantBuilder *record, const EchPlan *plan) {
  guint count;
  const EchWorker *workers = ech_plan_get_workers(plan, &count);
  guint32 *contracts = g_new(guint32, count);
  guint16(*weeks)[ECH_DAYS] = g_malloc_n(count, sizeof *weeks);
  for (guint i = 0; i < count; i++) {
    contracts[i] = workers[i].contract;
    memcpy(weeks[i], workers[i].week, sizeof *weeks);
  }
  ech_record_put_array(record, "contract", "au", contracts, count * sizeof *contracts);
  ech_record_put_array(record, "week", "aq", weeks, count * sizeof *weeks);
  write_shifts_worked(record, plan, (gsize)count * ECH_DAYS);
  write_names(record, plan, count);
}

static void read_shifts_and_names(EchRecord *record, EchPlan *plan, const EchWorkforce *workforce) {
  guint count;
  ech_plan_get_workers(plan, &count);
  gsize n_days;
  const guint8 *shifts = ech_record_get_array(record, "shift", "ay", sizeof *shifts, &n_days);
  for (gsize i = 0;
       i < n_days &&
       ech_record_expect(record, n_days == (gsize)count * ECH_DAYS &&
                                     shifts[i] < ech_workforce_count_periods(workforce));
       i++)
    ech_plan_set_shift(plan, i / ECH_DAYS, i % ECH_DAYS, shifts[i]);
  const GPtrArray *names = ech_record_get_list(record, "names");
  for (guint i = 0; i < names->len; i++) {
    g_auto(EchRecord) row = ech_record_open(record->state, names->pdata[i]);
    guint64 worker = ech_record_get_whole(&row, "worker", G_MAXUINT, count);
    const char *name = ech_record_get_text(&row, "name");
    if (ech_record_expect(&row, worker < count))
      ech_plan_set_worker_name(plan, worker, name);
  }
}

void ech_read_workers(EchRecord *record, EchPlan *plan, const EchWorkforce *workforce) {
  gsize count, n_days;
  const guint32 *contracts =
      ech_record_get_array(record, "contract", "au", sizeof *contracts, &count);
  const guint16 *days = ech_record_get_array(record, "week", "aq", sizeof *days, &n_days);
  for (gsize i = 0; ech_record_expect(record, n_days == count * ECH_DAYS) && i < count; i++) {
    EchWorker worker = {contracts[i]};
    ech_record_expect(record, worker.contract < ech_workforce_get_n_contracts(workforce));
    for (guint day = 0; day < ECH_DAYS; day++) {
      worker.week[day] = days[i * ECH_DAYS + day];
      ech_record_expect(record, worker.week[day] <= ech_workforce_get_n_grades(workforce));
    }
    ech_plan_set_worker(plan, i, &worker);
  }
  read_shifts_and_names(record, plan, workforce);
}
