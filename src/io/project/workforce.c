/* Grades, contracts and a plan's workers in a project file. */
#include "io/project/format.h"

void ech_write_workforce(GVariantBuilder *record, gconstpointer part, EchSharedParts *parts) {
  GVariantBuilder grades = ECH_LIST_INIT, contracts = ECH_LIST_INIT;
  for (guint number = 1; number <= ech_workforce_get_n_grades(part); number++) {
    const EchGrade *grade = ech_workforce_get_grade(part, number);
    GVariantBuilder row = ECH_RECORD_INIT;
    ech_record_put(&row, "name", "s", grade->name);
    ech_record_put_numbers(&row, "jobs", grade->jobs, ECH_DAYS);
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
    g_variant_builder_add(&contracts, ECH_RECORD_TYPE, &row);
  }
  ech_record_put(record, "grades", "a" ECH_RECORD_TYPE, &grades);
  ech_record_put(record, "contracts", "a" ECH_RECORD_TYPE, &contracts);
}

gpointer ech_read_workforce(EchRecord *record, const EchSharedParts *parts) {
  EchWorkforce *workforce = ech_workforce_new();
  const GPtrArray *grades = ech_record_get_list(record, "grades");
  const GPtrArray *contracts = ech_record_get_list(record, "contracts");
  for (guint i = 0; i < grades->len && ech_record_expect(record, i < G_MAXUINT16); i++) {
    g_auto(EchRecord) row = ech_record_open(record->state, grades->pdata[i]);
    EchGrade grade = {ech_record_get_text(&row, "name")};
    ech_record_get_amounts(&row, "jobs", grade.jobs, ECH_DAYS);
    ech_workforce_set_grade(workforce, i + 1, &grade);
  }
  for (guint i = 0; i < contracts->len; i++) {
    g_auto(EchRecord) row = ech_record_open(record->state, contracts->pdata[i]);
    EchContract contract = {
        ech_record_get_whole(&row, "grade", grades->len, 0), ech_record_get_text(&row, "pattern"),
        ech_record_get_whole(&row, "days", ECH_DAYS, 0), ech_record_get_number(&row, "hours", 0),
        ech_record_get_number(&row, "cost", 0)};
    if (ech_record_expect(&row, contract.grade >= 1 && ech_is_amount(contract.hours) &&
                                    ech_is_amount(contract.cost)))
      ech_workforce_set_contract(workforce, i, &contract);
  }
  return workforce;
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
}
