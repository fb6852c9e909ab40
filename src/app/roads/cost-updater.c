#include "app/roads/cost-updater.h"

#include "app/background.h"
#include "app/roads/place-sources.h"
#include "app/roads/travel-job.h"
#include "edit/cost-notes.h"
#include "edit/radii.h"
#include "io/roads/overland.h"

#include <glib/gi18n-lib.h>

/* Solving is held in every state but the first. review() alone moves between them. */
typedef enum {
  CURRENT,     /* the costs fit the problem; a job may still be reading the roads, to draw them */
  PREVIEWING,  /* a drag has outdated them, and nothing starts until it ends */
  CATCHING_UP, /* an edit has outdated them, and a job is mending that */
  SWITCHING,   /* a job is finding the costs that the user has asked for */
  STUCK,       /* they are out of date, and only the user can change that */
} State;

/* What went wrong last, which is not tried again unless the user asks. */
typedef struct {
  enum { NOTHING_FAILED, READING_FAILED, SEARCH_FAILED } kind;
  char *path;          /* of the roads */
  EchProblem *problem; /* that was searched for */
  char *reason;
} Failure;

struct _EchCostUpdater {
  GObject parent_instance;
  EchSession *session; /* owns the updater */
  State state;
  char *trouble; /* why it is stuck */
  EchTravelJob *job;
  Failure failure;
  EchFarPlaces far[2]; /* by role, on the session's roads */
};

G_DEFINE_FINAL_TYPE(EchCostUpdater, ech_cost_updater, G_TYPE_OBJECT)

static void review(EchCostUpdater *self);

static const EchCostOrigin *origin_of(const EchProblem *problem) {
  const EchCostTable *costs = ech_problem_get_costs(problem);
  return costs ? ech_cost_table_get_origin(costs) : NULL;
}

static const EchTraveller *traveller_of(const EchProblem *problem) {
  return ech_cost_table_get_traveller(ech_problem_get_costs(problem));
}

static const EchLand *land_of(const EchProblem *problem) {
  const EchCostTable *costs = ech_problem_get_costs(problem);
  return costs ? ech_cost_table_get_land(costs) : NULL;
}

/* Each mode has a network of its own. */
static EchRoads *find_loaded_roads(EchCostUpdater *self, const char *path,
                                   const EchTraveller *traveller, const EchLand *land) {
  EchRoads *roads = ech_session_get_roads(self->session);
  return roads && ech_roads_have_land(roads, land) &&
                 g_strcmp0(ech_roads_get_path(roads), path) == 0 &&
                 ech_roads_get_traveller(roads)->mode == traveller->mode
             ? roads
             : NULL;
}

static void drop_job(EchCostUpdater *self) {
  if (self->job)
    g_cancellable_cancel(self->job->cancellable);
  self->job = NULL;
}

static void forget_failure(EchCostUpdater *self) {
  g_free(self->failure.path);
  g_clear_pointer(&self->failure.problem, ech_problem_unref);
  g_free(self->failure.reason);
  self->failure = (Failure){NOTHING_FAILED};
}

static void give_up(EchCostUpdater *self, const EchTravelJob *job, gboolean has_roads,
                    const char *reason) {
  forget_failure(self);
  self->failure = (Failure){has_roads ? SEARCH_FAILED : READING_FAILED, g_strdup(job->origin.path),
                            ech_problem_ref(job->problem), g_strdup(reason)};
}

static void commit_costs(EchCostUpdater *self, const EchProblem *before, const EchCostTable *costs,
                         const GPtrArray *notes, const char *label) {
  g_autoptr(EchProblem) problem = ech_problem_switch_costs(before, costs);
  ech_problem_set_cost_notes(problem, notes);
  /* A solve that was waiting for these costs would end with the edit. */
  gboolean was_awaited = self->state == SWITCHING && ech_session_is_solving(self->session);
  ech_session_commit_problem(self->session, problem, label);
  if (was_awaited)
    ech_session_solve(self->session);
}

/* Without any drag that is under way. */
static EchProblem *copy_committed(EchCostUpdater *self) {
  g_autoptr(EchProject) project = ech_session_edit(self->session);
  return ech_problem_copy(ech_project_get_problem(project));
}

/* Edits made meanwhile are caught up with afterwards; an undo may have made the costs needless. */
static void amend_costs(EchCostUpdater *self, const EchTravelJob *job) {
  g_autoptr(EchProject) project = ech_session_edit(self->session);
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  if (ech_problem_get_costs(problem) != ech_problem_get_costs(job->problem) ||
      ech_road_costs_are_current(problem, NULL))
    return;
  ech_problem_set_costs(problem, job->costs);
  ech_problem_set_cost_notes(problem, job->notes);
  ech_project_set_problem(project, problem);
  ech_session_amend(self->session, project);
}

static void adopt_matrix(EchCostUpdater *self, const EchTravelJob *job) {
  g_autoptr(EchProblem) problem = copy_committed(self);
  /* Places that were edited meanwhile stay as they are, and the panel says that they differ. */
  for (EchRole role = 0; role <= (EchRole)ech_problem_has_own_sites(job->joined); role++)
    if (ech_problem_get_places(problem, role) == ech_problem_get_places(job->problem, role) ||
        (role == ECH_ROLE_SITES && !ech_problem_has_own_sites(problem)))
      ech_problem_set_places(problem, role, ech_problem_get_places(job->joined, role));
  commit_costs(self, problem, ech_problem_get_costs(job->joined), job->notes,
               _("Use a table of costs"));
  if (job->notes->len > 0)
    ech_session_notify(self->session, job->notes->pdata[0]);
  else if (job->asked && ech_session_asks_purpose(self->session))
    ech_session_notify(self->session, _("Trips now follow this table of costs."));
}

static void adopt_roads(EchCostUpdater *self, const EchTravelJob *job) {
  gboolean is_new = job->roads != ech_session_get_roads(self->session);
  for (EchRole role = 0; role < 2; role++)
    ech_far_places_set(&self->far[role], &job->far[role]);
  if (is_new)
    ech_session_set_roads(self->session, job->roads);
  g_autoptr(EchProblem) problem = copy_committed(self);
  if (job->asked && job->costs)
    commit_costs(self, problem, job->costs, job->notes,
                 job->land ? _("Travel over land") : _("Travel by road"));
  else if (job->costs)
    amend_costs(self, job);
}

/* A plan found on outdated costs would be wrong, and yet be called optimal. */
static void refuse_solving(EchCostUpdater *self) {
  if (self->state != STUCK || !ech_session_is_solving(self->session))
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
  else if (job->joined)
    adopt_matrix(self, job);
  self->job = NULL;
  review(self);
  refuse_solving(self);
}

static void start_job(EchCostUpdater *self, EchTravelJob *job, EchRoads *roads) {
  static const EchBackgroundWork work = {ech_travel_job_run, on_job_done, ech_travel_job_free};
  drop_job(self);
  if (roads) {
    job->roads = ech_traveller_equal(ech_roads_get_traveller(roads), &job->traveller)
                     ? ech_roads_ref(roads)
                     : ech_roads_copy_for(roads, &job->traveller);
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

/* Whether a job for the problem would only fail as the last one did. */
static gboolean has_failed(EchCostUpdater *self, const EchProblem *problem, const EchRoads *roads) {
  const Failure *failure = &self->failure;
  if (roads)
    return failure->kind == SEARCH_FAILED && ech_problem_equal(failure->problem, problem);
  return failure->kind == READING_FAILED && g_strcmp0(failure->path, origin_of(problem)->path) == 0;
}

/* Starts what the problem on show needs, if that can be done. */
static void catch_up(EchCostUpdater *self, const EchProblem *problem, gboolean outdated) {
  const EchCostOrigin *origin = origin_of(problem);
  if (!origin || !ech_costs_are_searched(origin))
    return;
  EchRoads *roads = find_loaded_roads(self, origin->path, traveller_of(problem), land_of(problem));
  gboolean has_work =
      roads ? outdated || !knows_far(self) ||
                  !ech_traveller_equal(ech_roads_get_traveller(roads), traveller_of(problem))
            : origin->path && g_file_test(origin->path, G_FILE_TEST_IS_REGULAR);
  if (!has_work || has_failed(self, problem, roads))
    return;
  EchTravelJob *job = ech_travel_job_new(problem, origin);
  job->needs_costs = outdated;
  job->land = land_of(problem) ? ech_land_ref(land_of(problem)) : NULL;
  start_job(self, job, roads);
}

static char *explain_trouble(EchCostUpdater *self, const EchProblem *problem,
                             const GError *outdated) {
  const char *path = origin_of(problem)->path;
  if (has_failed(self, problem,
                 find_loaded_roads(self, path, traveller_of(problem), land_of(problem))))
    return g_strdup_printf(land_of(problem) ? _("The travel times are out of date. %s")
                                            : _("The road costs are out of date. %s"),
                           self->failure.reason);
  g_autofree char *name = g_filename_display_basename(path ? path : "");
  return g_strdup_printf(land_of(problem)
                             ? _("%s They cannot be brought up to date without the raster, %s.")
                             : _("%s They cannot be brought up to date without the road file, %s."),
                         outdated->message, name);
}

static State find_state(EchCostUpdater *self, gboolean outdated) {
  if (self->job && self->job->asked)
    return SWITCHING;
  if (!outdated)
    return CURRENT;
  if (self->job)
    return CATCHING_UP;
  return ech_session_is_previewing(self->session) && self->state != STUCK ? PREVIEWING : STUCK;
}

static void review(EchCostUpdater *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  g_autoptr(GError) outdated = NULL;
  ech_road_costs_are_current(problem, &outdated);
  /* Unlike roads, land that is out of use has nothing to show. */
  EchRoads *loaded = ech_session_get_roads(self->session);
  if (!self->job && loaded && ech_roads_get_land(loaded) && !land_of(problem))
    ech_session_set_roads(self->session, NULL);
  if (!self->job && !ech_session_is_previewing(self->session))
    catch_up(self, problem, outdated != NULL);

  State before = self->state, state = self->state = find_state(self, outdated != NULL);
  g_free(self->trouble);
  self->trouble = outdated && state == STUCK ? explain_trouble(self, problem, outdated) : NULL;
  if (state == STUCK && before != STUCK)
    ech_session_notify(self->session, self->trouble);
  if ((state == CURRENT) != (before == CURRENT))
    (state == CURRENT ? ech_session_release_solving : ech_session_hold_solving)(self->session);
  g_signal_emit_by_name(self, "changed");
}

static void on_replaced(EchCostUpdater *self) {
  drop_job(self);
  forget_failure(self);
  for (EchRole role = 0; role < 2; role++)
    ech_far_places_set(&self->far[role], NULL);
  review(self);
}

static EchTravelJob *asked_job_new(EchCostUpdater *self, const EchCostOrigin *origin) {
  g_autoptr(EchProblem) problem = copy_committed(self);
  EchTravelJob *job = ech_travel_job_new(problem, origin);
  job->asked = job->needs_costs = TRUE;
  forget_failure(self);
  return job;
}

void ech_cost_updater_use_roads(EchCostUpdater *self, const EchCostOrigin *origin,
                                const EchTraveller *traveller, gboolean reread) {
  EchTravelJob *job = asked_job_new(self, origin);
  job->traveller = *traveller;
  start_job(self, job, reread ? NULL : find_loaded_roads(self, origin->path, traveller, NULL));
  review(self);
}

void ech_cost_updater_use_land(EchCostUpdater *self, const char *path, EchDirection direction,
                               const EchLand *land, gboolean reread) {
  EchTravelJob *job =
      asked_job_new(self, &(EchCostOrigin){ECH_COSTS_LAND, path, ECH_UNIT_MINUTES, direction});
  job->traveller = ECH_USUAL_TRAVELLER;
  job->land = ech_land_ref(land);
  start_job(self, job, reread ? NULL : find_loaded_roads(self, path, &job->traveller, land));
  review(self);
}

void ech_cost_updater_use_matrix(EchCostUpdater *self, const char *path, const char *columns) {
  EchTravelJob *job = asked_job_new(self, &(EchCostOrigin){ECH_COSTS_MATRIX, path});
  job->columns = g_strdup(columns);
  job->place_sources = ech_place_sources_dup(self->session);
  start_job(self, job, NULL);
  review(self);
}

void ech_cost_updater_use_straight_lines(EchCostUpdater *self) {
  drop_job(self);
  g_autoptr(EchProblem) problem = copy_committed(self);
  commit_costs(self, problem, NULL, NULL, _("Use straight lines"));
  review(self);
}

void ech_cost_updater_cancel(EchCostUpdater *self) {
  if (self->job && !self->job->asked)
    give_up(self, self->job,
            find_loaded_roads(self, self->job->origin.path, &self->job->traveller,
                              self->job->land) != NULL,
            _("Their update was cancelled."));
  drop_job(self);
  review(self);
  refuse_solving(self);
}

void ech_cost_updater_retry(EchCostUpdater *self) {
  forget_failure(self);
  review(self);
}

const EchCostOrigin *ech_cost_updater_get_origin(EchCostUpdater *self) {
  return self->job && self->job->asked ? &self->job->origin
                                       : origin_of(ech_session_get_problem(self->session));
}

EchTraveller ech_cost_updater_get_traveller(EchCostUpdater *self) {
  const EchProblem *problem = ech_session_get_problem(self->session);
  if (self->job && self->job->asked)
    return self->job->traveller;
  return origin_of(problem) ? *traveller_of(problem) : ECH_USUAL_TRAVELLER;
}

const EchLand *ech_cost_updater_get_land(EchCostUpdater *self) {
  return self->job && self->job->asked ? self->job->land
                                       : land_of(ech_session_get_problem(self->session));
}

const char *ech_cost_updater_get_activity(EchCostUpdater *self, double *fraction) {
  if (!self->job)
    return NULL;
  *fraction = g_atomic_int_get(&self->job->per_mille) / 1000.0;
  if (self->job->origin.source == ECH_COSTS_MATRIX)
    return _("Reading the table…");
  if (g_atomic_int_get(&self->job->searching))
    return _("Finding routes…");
  return self->job->land ? _("Reading the rasters…") : _("Reading the roads…");
}

const char *ech_cost_updater_get_trouble(EchCostUpdater *self) { return self->trouble; }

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
  forget_failure(self);
  for (EchRole role = 0; role < 2; role++)
    ech_far_places_set(&self->far[role], NULL);
  g_free(self->trouble);

  G_OBJECT_CLASS(ech_cost_updater_parent_class)->finalize(object);
}

static void ech_cost_updater_class_init(EchCostUpdaterClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = ech_cost_updater_finalize;
  g_signal_new("changed", ECH_TYPE_COST_UPDATER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 0);
}

static void ech_cost_updater_init(EchCostUpdater *self) {}
