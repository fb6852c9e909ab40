/* On POSIX threads, because ThreadSanitizer cannot see GLib's locks. */
#include "base/parallel.h"

#include <pthread.h>

#define MAX_THREADS 256

struct EchPool {
  guint n_threads;
  pthread_t *helpers;
  guint n_helpers, n_numbered;
  pthread_mutex_t lock;
  pthread_cond_t has_work, all_ended;
  gboolean closing;

  EchTaskFunc func;
  gpointer data;
  guint n_tasks, n_started, n_ended;
};

/* Called, and returns, with the lock held. */
static void work(EchPool *pool, guint thread) {
  while (pool->n_started < pool->n_tasks) {
    guint task = pool->n_started++;
    pthread_mutex_unlock(&pool->lock);
    pool->func(task, thread, pool->data);
    pthread_mutex_lock(&pool->lock);
    if (++pool->n_ended == pool->n_tasks)
      pthread_cond_signal(&pool->all_ended);
  }
}

static void *help(void *data) {
  EchPool *pool = data;
  pthread_mutex_lock(&pool->lock);
  guint thread = ++pool->n_numbered;
  for (work(pool, thread); !pool->closing; work(pool, thread))
    pthread_cond_wait(&pool->has_work, &pool->lock);
  pthread_mutex_unlock(&pool->lock);
  return NULL;
}

EchPool *ech_pool_new(guint n_threads) {
  EchPool *pool = g_new0(EchPool, 1);
  pool->n_threads = MIN(n_threads > 0 ? n_threads : g_get_num_processors(), MAX_THREADS);
  pool->helpers = g_new(pthread_t, pool->n_threads);
  pthread_mutex_init(&pool->lock, NULL);
  pthread_cond_init(&pool->has_work, NULL);
  pthread_cond_init(&pool->all_ended, NULL);
  return pool;
}

void ech_pool_free(EchPool *pool) {
  pthread_mutex_lock(&pool->lock);
  pool->closing = TRUE;
  pthread_cond_broadcast(&pool->has_work);
  pthread_mutex_unlock(&pool->lock);
  for (guint i = 0; i < pool->n_helpers; i++)
    pthread_join(pool->helpers[i], NULL);
  pthread_cond_destroy(&pool->all_ended);
  pthread_cond_destroy(&pool->has_work);
  pthread_mutex_destroy(&pool->lock);
  g_free(pool->helpers);
  g_free(pool);
}

guint ech_pool_get_n_threads(const EchPool *pool) { return pool->n_threads; }

void ech_pool_run(EchPool *pool, guint n_tasks, EchTaskFunc func, gpointer data) {
  pthread_mutex_lock(&pool->lock);
  /* Helpers start when first needed. If the system refuses one, the others do its share. */
  while (pool->n_helpers + 1 < MIN(pool->n_threads, n_tasks) &&
         pthread_create(&pool->helpers[pool->n_helpers], NULL, help, pool) == 0)
    pool->n_helpers++;
  pool->func = func;
  pool->data = data;
  pool->n_tasks = n_tasks;
  pool->n_started = pool->n_ended = 0;
  if (n_tasks > 1)
    pthread_cond_broadcast(&pool->has_work);
  work(pool, 0);
  while (pool->n_ended < n_tasks)
    pthread_cond_wait(&pool->all_ended, &pool->lock);
  pthread_mutex_unlock(&pool->lock);
}
