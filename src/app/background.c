#include "app/background.h"

typedef struct {
  const EchBackgroundWork *work;
  GWeakRef owner;
  gpointer data;
  GError *error;
} Errand;

static guint n_running;

static void work_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  Errand *errand = data;
  errand->work->work(errand->data, &errand->error);
  g_task_return_boolean(task, TRUE);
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
  n_running--;
}

void ech_background_run(const EchBackgroundWork *work, gpointer owner, GCancellable *cancellable,
                        gpointer data) {
  Errand *errand = g_new(Errand, 1);
  *errand = (Errand){.work = work, .data = data};
  g_weak_ref_init(&errand->owner, owner);
  g_autoptr(GTask) task = g_task_new(NULL, cancellable, on_finished, errand);
  g_task_set_task_data(task, errand, NULL);
  n_running++;
  g_task_run_in_thread(task, work_in_thread);
}

gboolean ech_background_is_busy(void) { return n_running > 0; }
