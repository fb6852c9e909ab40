#include "solver/engine/workers.h"

struct EchWorkers {
  const EchEncoding *encoding;
  guint n_threads;
  gpointer by_thread[];
};

EchWorkers *ech_workers_new(EchRun *run, const EchEncoding *encoding) {
  guint n_threads = ech_pool_get_n_threads(ech_run_get_pool(run));
  EchWorkers *workers = g_malloc0(sizeof *workers + n_threads * sizeof(gpointer));
  workers->encoding = encoding;
  workers->n_threads = n_threads;
  return workers;
}

void ech_workers_free(EchWorkers *workers) {
  for (guint thread = 0; thread < workers->n_threads; thread++)
    if (workers->by_thread[thread] != NULL)
      workers->encoding->worker_free(workers->by_thread[thread]);
  g_free(workers);
}

gpointer ech_workers_get(EchWorkers *workers, guint thread) {
  if (workers->by_thread[thread] == NULL)
    workers->by_thread[thread] = workers->encoding->worker_new(workers->encoding->instance);
  return workers->by_thread[thread];
}
