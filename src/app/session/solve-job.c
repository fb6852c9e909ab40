#include "app/session/solve-job.h"

#include "app/background.h"

#define POLL_MS 40

struct EchSolveJob {
  EchProject *project;
  gboolean quick;
  GCancellable *cancellable;
  const EchSolveJobEvents *events;
  gpointer owner; /* NULL once abandoned */
  guint poll;
  GAsyncQueue *improvements;
  EchPlan *result;
};

static void clear_job(gpointer data) {
  EchSolveJob *job = data;
  ech_project_unref(job->project);
  g_object_unref(job->cancellable);
  g_async_queue_unref(job->improvements);
  g_clear_pointer(&job->result, ech_plan_unref);
}

static void release_job(gpointer job) { g_rc_box_release_full(job, clear_job); }

static void queue_improvement(const EchPlan *plan, gpointer data) {
  EchSolveJob *job = data;
  g_async_queue_push(job->improvements, ech_plan_copy(plan));
}

static void solve(gpointer data, GError **error) {
  EchSolveJob *job = data;
  if (g_cancellable_set_error_if_cancelled(job->cancellable, error))
    return;
  EchSolveOptions options = *ech_project_get_options(job->project);
  if (job->quick) {
    /* The project's algorithm and time limit are for Solve; an edit wants an answer at once. */
    options.algorithm = ECH_ALGORITHM_HYBRID;
    options.time_limit = 0;
  }
  EchSolveContext context = {
      .warm_start = job->quick ? ech_project_get_plan(job->project) : NULL,
      .quick = job->quick,
      .cancellable = job->cancellable,
      .improved = queue_improvement,
      .data = job,
  };
  job->result = ech_solve(ech_project_get_problem(job->project), &options, &context, error);
}

static void on_solved(gpointer owner, gpointer data, const GError *error) {
  EchSolveJob *job = data;
  if (job->owner)
    job->events->finished(owner, job->result, error);
}

/* Only the latest plan is passed on, so a slow screen never falls behind the solver. */
static gboolean pass_on_improvement(gpointer data) {
  EchSolveJob *job = data;
  while (g_async_queue_length(job->improvements) > 1)
    ech_plan_unref(g_async_queue_pop(job->improvements));
  g_autoptr(EchPlan) plan = g_async_queue_try_pop(job->improvements);
  if (plan)
    job->events->improved(job->owner, plan);
  return G_SOURCE_CONTINUE;
}

EchSolveJob *ech_solve_job_start(const EchProject *project, gboolean quick,
                                 const EchSolveJobEvents *events, gpointer owner) {
  /* An abandoned solve takes a moment to end, and a run of edits must not pile them up. */
  static const EchBackgroundWork work = {solve, on_solved, release_job, .takes_turns = TRUE};
  EchSolveJob *job = g_rc_box_new0(EchSolveJob);
  job->project = ech_project_ref(project);
  job->quick = quick;
  job->cancellable = g_cancellable_new();
  job->events = events;
  job->owner = owner;
  job->improvements = g_async_queue_new_full((GDestroyNotify)ech_plan_unref);
  job->poll = g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE, POLL_MS, pass_on_improvement, job, NULL);
  ech_background_run(&work, owner, NULL, g_rc_box_acquire(job));
  return job;
}

const EchProject *ech_solve_job_get_project(const EchSolveJob *job) { return job->project; }

void ech_solve_job_stop(EchSolveJob *job) { g_cancellable_cancel(job->cancellable); }

void ech_solve_job_abandon(EchSolveJob *job) {
  job->owner = NULL;
  g_clear_handle_id(&job->poll, g_source_remove);
  ech_solve_job_stop(job);
  release_job(job);
}
