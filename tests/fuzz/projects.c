/* A file's checksum would stop every mutation, so the input is also read as a bare body. */
#include "io/project/format.h"
#include "target.h"

#include <echelon/benchmark.h>

#define HEADER_BYTES 24

static void add_project(GPtrArray *seeds, const EchProject *project) {
  g_autoptr(GVariant) body = g_variant_take_ref(ech_project_encode(project, NULL));
  g_ptr_array_add(seeds, g_variant_get_data_as_bytes(body));
  g_ptr_array_add(seeds, ech_project_wrap(body));
}

static void add_version_1(GPtrArray *seeds) {
  g_autoptr(GBytes) file = fuzz_read_fixture("project/version-1.echelon");
  g_ptr_array_add(seeds, g_bytes_ref(file));
  g_ptr_array_add(
      seeds, g_bytes_new_from_bytes(file, HEADER_BYTES, g_bytes_get_size(file) - HEADER_BYTES));
}

/* Places, costs, a workforce, a plan and a scenario: every part of the format, kept small. */
void fuzz_add_seeds(GPtrArray *seeds) {
  static const char text[] = "MLUFLP 2 2 1 2 10 5 6 1 2 3 4 5 6";
  g_autoptr(GBytes) bytes = g_bytes_new_static(text, sizeof text - 1);
  g_autoptr(EchProblem) supply = ech_benchmark_parse("seed", bytes, NULL);
  g_autoptr(EchPlan) plan = ech_plan_new();
  ech_plan_open(plan, 0, 1);
  ech_plan_open(plan, 1, 2);
  g_autoptr(EchProject) project = ech_project_new(supply);
  ech_project_set_hand_plan(project, plan);
  ech_project_set_scenario(project, 0, &(EchScenario){"First", supply, plan});
  add_project(seeds, project);

  g_autoptr(EchPlaces) places = ech_places_new(ECH_SPACE_GLOBE);
  ech_places_append(places, &(EchPlace){"a", "Ada", "North", {20.1, 45.8}, 10});
  ech_places_append(places, &(EchPlace){"b", "Bor", "East", {22.1, 44.1}, 20});
  g_autoptr(EchWorkforce) workforce = ech_workforce_new();
  ech_workforce_set_grade(workforce, 1, &(EchGrade){"Nurse", {1, 1, 1, 1, 1}});
  ech_workforce_set_contract(workforce, 0, &(EchContract){1, "5x8", 5, 8, 300});
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_WORKFORCE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
  ech_problem_set_workforce(problem, workforce);
  g_autoptr(EchPlan) roster = ech_plan_new();
  ech_plan_set_worker(roster, 0, &(EchWorker){0, {1, 1, 1, 1, 1}});
  g_autoptr(EchProject) staffed = ech_project_new(problem);
  ech_project_set_hand_plan(staffed, roster);
  ech_project_set_staffing(staffed, workforce);
  add_project(seeds, staffed);
  add_version_1(seeds);
}

static EchProject *decode_version_1(GBytes *bytes) {
  g_autoptr(GVariant) body =
      g_variant_ref_sink(g_variant_new_from_bytes(ech_version_1_get_type(), bytes, FALSE));
  g_autoptr(GVariant) migrated = g_variant_take_ref(ech_version_1_migrate(body));
  g_autoptr(GError) error = NULL;
  EchProject *project = ech_project_decode(migrated, NULL, &error);
  g_assert_true(!project != !error);
  return project;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  g_autoptr(GBytes) bytes = g_bytes_new(data, size);
  g_autoptr(EchProject) project = ech_project_from_bytes(bytes, NULL);
  g_autoptr(GError) error = NULL;
  if (!project)
    project = decode_version_1(bytes);
  if (!project) {
    g_autoptr(GVariant) body =
        g_variant_ref_sink(g_variant_new_from_bytes(G_VARIANT_TYPE(ECH_RECORD_TYPE), bytes, FALSE));
    project = ech_project_decode(body, NULL, &error);
  }
  g_assert_true(!project != !error);
  if (!project)
    return 0;
  fuzz_n_accepted++;
  ech_problem_check(ech_project_get_problem(project), NULL);
  /* Whatever opens can be saved and opened again. */
  g_autoptr(GVariant) saved = g_variant_take_ref(ech_project_encode(project, NULL));
  g_autoptr(EchProject) again = ech_project_decode(saved, NULL, &error);
  g_assert_no_error(error);
  g_assert_nonnull(again);
  return 0;
}
