#include "app/roads/cost-updater.h"

#include "app/background.h"
#include "app/roads/travel-job.h"
#include "edit/radii.h"

#include <glib/gi18n-lib.h>

struct _EchCostUpdater {
  GObject parent_instance;
  EchSession *session; /* owns the updater */
  EchTravelJob *job;
  gboolean holding;
  EchFarPlaces far[2]; /* by role, on the session's roads */

  /* No more is tried by itself for this problem, or with this file. */
  EchProblem *given_up;
  char *bad_path;
  char *failure; /* why it gave up */
  char *trouble;

  EchCostTable *noted; /* the table that the notes are about */
  char *notes;
};

G_DEFINE_FINAL_TYPE(EchCostUpdater, ech_cost_updater, G_TYPE_OBJECT)

static void review(EchCostUpdater *self);

static const EchCostOrigin *origin_of(const EchProblem *problem) {
  const EchCostTable *costs = ech_problem_get_costs(problem);
  return costs ? ech_cost_table_get_origin(costs) : NULL;
}

/* Takes the text. */
static void set_text(char **field, char *text) {
  g_free(*field);
  *field = text;
}

static EchRoads *find_loaded_roads(EchCostUpdater *self, const char *path) {
  EchRoads *roads = ech_session_get_roads(self->session);
  return roads && g_strcmp0(ech_roads_get_path(roads), path) == 0 ? roads : NULL;
}

static void drop_job(EchCostUpdater *self) {
  if (self->job)
    g_cancellable_cancel(self->job->cancellable);
  self->job = NULL;
}

static void forget_failures(EchCostUpdater *self) {
  g_clear_pointer(&self->given_up, ech_problem_unref);
  g_clear_pointer(&self->bad_path, g_free);
  g_clear_pointer(&self->failure, g_free);
}

static void give_up(EchCostUpdater *self, const EchTravelJob *job, gboolean has_roads,
                    const char *reason) {
  forget_failures(self);
  self->failure = g_strdup(reason);
  if (has_roads)
    self->given_up = ech_problem_ref(job->problem);
  else
    self->bad_path = g_strdup(job->origin.path);
}

static void commit_costs(EchCostUpdater *self, const EchCostTable *costs, const char *label) {
  g_autoptr(EchProject) project = ech_session_edit(self->session);
  g_autoptr(EchProblem) problem = ech_problem_switch_costs(ech_project_get_problem(project), costs);
  ech_session_commit_problem(self->session, problem, label);
}

/* Edits made meanwhile are caught up with afterwards; an undo may have made the costs needless. */
static void amend_costs(EchCostUpdater *self, const EchTravelJob *job) {
  g_autoptr(EchProject) project = ech_session_edit(self->session);
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  if (ech_problem_get_costs(problem) != ech_problem_get_costs(job->problem) ||
      ech_road_costs_are_current(problem, NULL))
    return;
  ech_problem_set_costs(problem, job->costs);
  ech_project_set_problem(project, problem);
  ech_session_amend(self->session, project);
}

static void adopt_matrix(EchCostUpdater *self, const EchTravelJob *job) {
  g_clear_pointer(&self->noted, ech_cost_table_unref);
  self->noted = ech_cost_table_ref(job->costs);
  set_text(&self->notes, job->notes->len ? g_strjoinv("\n", (char **)job->notes->pdata) : NULL);
  commit_costs(self, job->costs, _("Use a table of costs"));
  if (self->notes)
    ech_session_notify(self->session, job->notes->pdata[0]);
}

static void adopt_roads(EchCostUpdater *self, const EchTravelJob *job) {
  gboolean is_new = job->roads != ech_session_get_roads(self->session);
  for (EchRole role = 0; role < 2; role++)
    ech_far_places_set(&self->far[role], &job->far[role]);
  if (is_new)
    ech_session_set_roads(self->session, job->roads);
  if (job->asked && job->costs)
    commit_costs(self, job->costs, _("Travel by road"));
  else if (job->costs)
    amend_costs(self, job);
}

/* A plan found on outdated costs would be wrong, and yet be called optimal. */
static void refuse_solving(EchCostUpdater *self) {
  if (!self->trouble || !ech_session_is_solving(self->session))
    return;
  ech_session_stop(self->session);
  ech_session_notify(self->session, self->trouble);
}

static void on_job_done(gpointer owner, gpointer data, const GError *error) {
  EchCostUpdater *self = owner;
  EchTravelJob *job = data;
  if (error && job->asked)
    ech_session_notify(self->session, error->message);
  else if (error)
    give_up(self, job, job->roads != NULL, error->message);

  if (job->roads && !(error && job->asked))
    adopt_roads(self, job);
  else if (job->costs)
    adopt_matrix(self, job);
  self->job = NULL;
  review(self);
  refuse_solving(self);
}

static void start_job(EchCostUpdater *self, EchTravelJob *job, EchRoads *roads) {
  static const EchBackgroundWork work = {ech_travel_job_run, on_job_done, ech_travel_job_free};
  drop_job(self);
  if (roads) {
    job->roads = ech_roads_ref(roads);
    job->searching = TRUE;
    for (EchRole role = 0; role < 2; role++)
      ech_far_places_set(&job->far[role], &self->far[role]);
  }
  self->job = job;
  ech_background_run(&work, self, job->cancellable, job);
}

static gboolean knows_far(EchCostUpdater *self) {
  return ech_cost_updater_get_far(self, ECH_ROLE_DEMAND) &&
         ech_cost_updater_get_far(self, ECH_ROLE_SITES);
}

static gboolean can_read(EchCostUpdater *self, const char *path) {
  return path && g_strcmp0(path, self->bad_path) != 0 && g_file_test(path, G_FILE_TEST_IS_REGULAR);
}

static gboolean has_given_up(EchCostUpdater *self, const EchProblem *problem) {
  return self->given_up && ech_problem_equal(self->given_up, problem);
}

/* Starts what the problem on show needs. Returns why its costs must stay out of date, or NULL. */
static char *catch_up(EchCostUpdater *self, const EchProblem *problem, const GError *outdated) {
  const EchCostOrigin *origin = origin_of(problem);
  if (!origin || origin->source != ECH_COSTS_ROADS)
    return NULL;
  EchRoads *roads = find_loaded_roads(self, origin->path);
  if (roads ? !has_given_up(self, problem) : can_read(self, origin->path)) {
    if (!roads || outdated || !knows_far(self)) {
      EchTravelJob *job = ech_travel_job_new(problem, origin);
      job->needs_costs = outdated != NULL;
      start_job(self, job, roads);
    }
    return NULL;
  }
  if (!outdated)
    return NULL;
  if (self->failure && (roads || g_strcmp0(origin->path, self->bad_path) == 0))
    return g_strdup_printf(_("The road costs are out of date. %s"), self->failure);
  g_autofree char *name = g_filename_display_basename(origin->path ? origin->path : "");
  return g_strdup_printf(_("%s They cannot be brought up to date without the road file, %s."),
                         outdated->message, name);
}

static void set_holding(EchCostUpdater *self, gboolean holding) {
  if (holding == self->holding)
    return;
  self->holding = holding;
  (holding ? ech_session_hold_solving : ech_session_release_solving)(self->session);
}

static void review(EchCostUpdater *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  g_autoptr(GError) outdated = NULL;
  ech_road_costs_are_current(problem, &outdated);
  if (!ech_session_is_previewing(self->session)) {
    gboolean was_troubled = self->trouble != NULL;
    set_text(&self->trouble, self->job ? NULL : catch_up(self, problem, outdated));
    if (self->trouble && !was_troubled)
      ech_session_notify(self->session, self->trouble);
  }
  set_holding(self, (self->job && self->job->asked) || outdated);
  g_signal_emit_by_name(self, "changed");
}

static void on_replaced(EchCostUpdater *self) {
  drop_job(self);
  forget_failures(self);
  for (EchRole role = 0; role < 2; role++)
    ech_far_places_set(&self->far[role], NULL);
  review(self);
}

static EchTravelJob *asked_job_new(EchCostUpdater *self, const EchCostOrigin *origin) {
  g_autoptr(EchProject) project = ech_session_edit(self->session);
  EchTravelJob *job = ech_travel_job_new(ech_project_get_problem(project), origin);
  job->asked = job->needs_costs = TRUE;
  forget_failures(self);
  return job;
}

void ech_cost_updater_use_roads(EchCostUpdater *self, const EchCostOrigin *origin,
                                gboolean reread) {
  start_job(self, asked_job_new(self, origin),
            reread ? NULL : find_loaded_roads(self, origin->path));
  review(self);
}

void ech_cost_updater_use_matrix(EchCostUpdater *self, const char *path, const char *columns) {
  EchTravelJob *job = asked_job_new(self, &(EchCostOrigin){ECH_COSTS_MATRIX, path});
  job->columns = g_strdup(columns);
  start_job(self, job, NULL);
  review(self);
}

void ech_cost_updater_use_straight_lines(EchCostUpdater *self) {
  drop_job(self);
  commit_costs(self, NULL, _("Use straight lines"));
  review(self);
}

void ech_cost_updater_cancel(EchCostUpdater *self) {
  if (self->job && !self->job->asked)
    give_up(self, self->job, find_loaded_roads(self, self->job->origin.path) != NULL,
            _("Their update was cancelled."));
  drop_job(self);
  review(self);
  refuse_solving(self);
}

void ech_cost_updater_retry(EchCostUpdater *self) {
  forget_failures(self);
  review(self);
}

const EchCostOrigin *ech_cost_updater_get_origin(EchCostUpdater *self) {
  return self->job && self->job->asked ? &self->job->origin
                                       : origin_of(ech_session_get_problem(self->session));
}

const char *ech_cost_updater_get_activity(EchCostUpdater *self, double *fraction) {
  if (!self->job)
    return NULL;
  *fraction = g_atomic_int_get(&self->job->per_mille) / 1000.0;
  if (self->job->origin.source == ECH_COSTS_MATRIX)
    return _("Reading the table…");
  return g_atomic_int_get(&self->job->searching) ? _("Finding routes…") : _("Reading the roads…");
}

const char *ech_cost_updater_get_trouble(EchCostUpdater *self) { return self->trouble; }

const char *ech_cost_updater_get_notes(EchCostUpdater *self) {
  return ech_problem_get_costs(ech_session_get_problem(self->session)) == self->noted ? self->notes
                                                                                      : NULL;
}

const GArray *ech_cost_updater_get_far(EchCostUpdater *self, EchRole role) {
  const EchPlaces *places = ech_problem_get_places(ech_session_get_problem(self->session), role);
  return self->far[role].places == places ? self->far[role].indices : NULL;
}

EchCostUpdater *ech_cost_updater_get(EchSession *session) {
  EchCostUpdater *self = g_object_get_data(G_OBJECT(session), "cost-updater");
  if (self)
    return self;
  self = g_object_new(ECH_TYPE_COST_UPDATER, NULL);
  self->session = session;
  g_object_set_data_full(G_OBJECT(session), "cost-updater", self, g_object_unref);
  ech_follow(session, "changed", review, self);
  ech_follow(session, "replaced", on_replaced, self);
  ech_follow(session, "solving-changed", refuse_solving, self);
  review(self);
  return self;
}

static void ech_cost_updater_finalize(GObject *object) {
  EchCostUpdater *self = ECH_COST_UPDATER(object);
  drop_job(self);
  forget_failures(self);
  for (EchRole role = 0; role < 2; role++)
    ech_far_places_set(&self->far[role], NULL);
  g_free(self->trouble);
  g_clear_pointer(&self->noted, ech_cost_table_unref);
  g_free(self->notes);
  G_OBJECT_CLASS(ech_cost_updater_parent_class)->finalize(object);
}

static void ech_cost_updater_class_init(EchCostUpdaterClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = ech_cost_updater_finalize;
  g_signal_new("changed", ECH_TYPE_COST_UPDATER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 0);
}

static void ech_cost_updater_init(EchCostUpdater *self) {}
