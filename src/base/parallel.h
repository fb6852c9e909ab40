/* Runs independent tasks on several cores. */
#pragma once

#include <glib.h>

/* `thread` counts from 0, for scratch space: no two running tasks share one. */
typedef void (*EchTaskFunc)(guint task, guint thread, gpointer data);

/* Threads that stay, for work that comes in many short batches. The caller is thread 0. */
typedef struct EchPool EchPool;

/* 0 threads stands for all cores. */
EchPool *ech_pool_new(guint n_threads);
void ech_pool_free(EchPool *pool);
guint ech_pool_get_n_threads(const EchPool *pool);

/* Starts the tasks in order, and returns when all have ended. With no pool it runs them itself.
 *
 * A task may run a batch of its own on the same pool, which threads with nothing else to do then
 * join. The parts that it runs itself have its `thread`, so they must not use its scratch space. */
void ech_pool_run(EchPool *pool, guint n_tasks, EchTaskFunc func, gpointer data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchPool, ech_pool_free)
