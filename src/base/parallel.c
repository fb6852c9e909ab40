/* On POSIX threads, because ThreadSanitizer cannot see GLib's locks. */
#include "base/parallel.h"

#include <pthread.h>
#include <stdatomic.h>

#define MAX_THREADS 256
/* Waking a thread takes as long as a short task, so one that waits stays awake for this long. */
#define SPIN_MICROSECONDS 100

typedef struct Batch Batch;

struct Batch {
  EchTaskFunc func;
  gpointer data;
  guint n_tasks;
  atomic_uint n_taken;
  guint n_guests; /* threads at work on it besides its caller */
  Batch *next;
};

struct EchPool {
  guint n_threads;
  pthread_t *helpers;
  guint n_helpers, n_numbered;
  pthread_mutex_t lock;
  pthread_cond_t changed;
  atomic_uint n_changes;
  gboolean closing;
  Batch *open; /* the oldest first, as long tasks cost less to share out than their parts */
};

/* The pool whose task this thread is running, if any, and the thread's number there. */
typedef struct {
  const EchPool *pool;
  guint thread;
} Seat;

static _Thread_local Seat seat;

static void take_tasks(const EchPool *pool, Batch *batch, guint thread) {
  Seat before = seat;
  seat = (Seat){pool, thread};
  for (guint task; (task = batch->n_taken++) < batch->n_tasks;)
    batch->func(task, thread, batch->data);
  seat = before;
}

/* The next four are called, and return, with the lock held. */

static void announce_change(EchPool *pool) {
  pool->n_changes++;
  pthread_cond_broadcast(&pool->changed);
}

static void await_change(EchPool *pool) {
  guint seen = pool->n_changes;
  pthread_mutex_unlock(&pool->lock);
  gint64 until = g_get_monotonic_time() + SPIN_MICROSECONDS;
  while (pool->n_changes == seen && g_get_monotonic_time() < until)
    continue;
  pthread_mutex_lock(&pool->lock);
  if (pool->n_changes == seen)
    pthread_cond_wait(&pool->changed, &pool->lock);
}

static void help_or_wait(EchPool *pool, guint thread) {
  Batch *batch = pool->open;
  while (batch && batch->n_taken >= batch->n_tasks)
    batch = batch->next;
  if (!batch) {
    await_change(pool);
    return;
  }
  batch->n_guests++;
  pthread_mutex_unlock(&pool->lock);
  take_tasks(pool, batch, thread);
  pthread_mutex_lock(&pool->lock);
  if (--batch->n_guests == 0)
    announce_change(pool);
}

/* The link that leads to a batch, or with NULL the list's last. */
static Batch **find_link(EchPool *pool, const Batch *batch) {
  Batch **link = &pool->open;
  while (*link != batch)
    link = &(*link)->next;
  return link;
}

static void *help(void *data) {
  EchPool *pool = data;
  pthread_mutex_lock(&pool->lock);
  for (guint thread = ++pool->n_numbered; !pool->closing;)
    help_or_wait(pool, thread);
  pthread_mutex_unlock(&pool->lock);
  return NULL;
}

/* Helpers start when first needed. If the system refuses one, the others do its share. */
static void start_helpers(EchPool *pool, guint n_threads) {
  while (pool->n_helpers + 1 < MIN(pool->n_threads, n_threads) &&
         pthread_create(&pool->helpers[pool->n_helpers], NULL, help, pool) == 0)
    pool->n_helpers++;
}

EchPool *ech_pool_new(guint n_threads) {
  EchPool *pool = g_new0(EchPool, 1);
  pool->n_threads = MIN(n_threads > 0 ? n_threads : g_get_num_processors(), MAX_THREADS);
  pool->helpers = g_new(pthread_t, pool->n_threads);
  pthread_mutex_init(&pool->lock, NULL);
  pthread_cond_init(&pool->changed, NULL);
  return pool;
}

void ech_pool_free(EchPool *pool) {
  pthread_mutex_lock(&pool->lock);
  pool->closing = TRUE;
  announce_change(pool);
  pthread_mutex_unlock(&pool->lock);
  for (guint i = 0; i < pool->n_helpers; i++)
    pthread_join(pool->helpers[i], NULL);
  pthread_cond_destroy(&pool->changed);
  pthread_mutex_destroy(&pool->lock);
  g_free(pool->helpers);
  g_free(pool);
}

guint ech_pool_get_n_threads(const EchPool *pool) { return pool->n_threads; }

void ech_pool_run(EchPool *pool, guint n_tasks, EchTaskFunc func, gpointer data) {
  gboolean nested = pool && seat.pool == pool;
  guint thread = nested ? seat.thread : 0;
  if (!pool || pool->n_threads == 1 || n_tasks == 1) {
    for (guint task = 0; task < n_tasks; task++)
      func(task, thread, data);
    return;
  }
  Batch batch = {func, data, n_tasks};
  pthread_mutex_lock(&pool->lock);
  start_helpers(pool, nested ? pool->n_threads : n_tasks);
  *find_link(pool, NULL) = &batch;
  announce_change(pool);
  pthread_mutex_unlock(&pool->lock);

  take_tasks(pool, &batch, thread);

  pthread_mutex_lock(&pool->lock);
  *find_link(pool, &batch) = batch.next;
  /* A task that took on other work here would be held up by it. */
  while (batch.n_guests > 0) {
    if (nested)
      await_change(pool);
    else
      help_or_wait(pool, thread);
  }
  pthread_mutex_unlock(&pool->lock);
}
