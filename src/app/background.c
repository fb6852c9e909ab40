#include "app/background.h"

typedef struct {
  const EchBackgroundWork *work;
  GWeakRef owner;
  gconstpointer line; /* the owner's address if the work takes turns, else NULL */
  GTask *waiting;     /* until the work starts */
  gpointer data;
  GError *error;
} Errand;

static GList *errands; /* the oldest first */

static void work_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  Errand *errand = data;
  errand->work->work(errand->data, &errand->error);
  g_task_return_boolean(task, TRUE);
}

static void start(Errand *errand) {
  g_autoptr(GTask) task = g_steal_pointer(&errand->waiting);
  if (task)
    g_task_run_in_thread(task, work_in_thread);
}

static void start_first_in_line(gconstpointer line) {
  GList *link = errands;
  while (link && ((Errand *)link->data)->line != line)
    link = link->next;
  if (link)
    start(link->data);
}

static void on_finished(GObject *source, GAsyncResult *result, gpointer data) {
  g_autofree Errand *errand = data;
  g_autoptr(GObject) owner = g_weak_ref_get(&errand->owner);
  gboolean wanted = g_task_propagate_boolean(G_TASK(result), NULL);
  if (owner && wanted && errand->work->done)
    errand->work->done(owner, errand->data, errand->error);
  errand->work->release(errand->data);
  g_clear_error(&errand->error);
  g_weak_ref_clear(&errand->owner);
  errands = g_list_remove(errands, errand);
  if (errand->line)
    start_first_in_line(errand->line);
}

void ech_background_run(const EchBackgroundWork *work, gpointer owner, GCancellable *cancellable,
                        gpointer data) {
  Errand *errand = g_new(Errand, 1);
  *errand = (Errand){.work = work, .line = work->takes_turns ? owner : NULL, .data = data};
  g_weak_ref_init(&errand->owner, owner);
  errand->waiting = g_task_new(NULL, cancellable, on_finished, errand);
  g_task_set_task_data(errand->waiting, errand, NULL);
  errands = g_list_append(errands, errand);
  if (errand->line)
    start_first_in_line(errand->line);
  else
    start(errand);
}

gboolean ech_background_is_busy(void) { return errands != NULL; }
