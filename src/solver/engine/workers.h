/* An encoding's scratch space for each thread, made when the thread first needs it. */
#pragma once

#include "solver/engine/ga.h"

typedef struct EchWorkers EchWorkers;

EchWorkers *ech_workers_new(EchRun *run, const EchEncoding *encoding);
void ech_workers_free(EchWorkers *workers);
gpointer ech_workers_get(EchWorkers *workers, guint thread);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchWorkers, ech_workers_free)
