/* A problem's places along the curve, and what each site can hold and reach. Every model of the
 * problem, whole or a draft, is built from this. Sites and points are numbered as in the clouds. */
#pragma once

#include "model/space/distances.h"
#include "solver/coverage/model/cloud.h"
#include "solver/coverage/model/model.h"

#define ECH_COVER_SERVED ((1U << ECH_N_SERVICES) - 1)

typedef struct {
  const EchProblem *problem;
  EchPool *pool;       /* may be NULL */
  EchDistances *table; /* NULL where travel is by straight line */
  EchCoverCloud *demand, *sites;
  guint *point_numbers, *site_numbers; /* by row of the table; the first only with a cost table */
  guint8 *slots[ECH_COVER_LEVELS];     /* EchSlot, by site; barred too if its town is too small */
  guint wanted[ECH_COVER_LEVELS];      /* new facilities */
  guint n_levels;
  double people; /* summed as ech_cover_atlas_weigh() does */
  double radii[ECH_COVER_LEVELS][ECH_N_SERVICES];
  double limits[ECH_COVER_LEVELS][ECH_N_SERVICES]; /* the greatest squared chords within them */
} EchCoverAtlas;

EchCoverAtlas *ech_cover_atlas_new(const EchProblem *problem, EchPool *pool);
void ech_cover_atlas_free(EchCoverAtlas *atlas);

/* Level 0 gives the basic service, and level 1 both. */
static inline gboolean ech_cover_gives(guint level, guint service) { return service <= level; }

/* The shortest reach of a new facility, as a chord: the length by which drafts are measured. */
static inline double ech_cover_atlas_get_reach(const EchCoverAtlas *atlas) {
  return sqrt(atlas->limits[atlas->wanted[0] == 0 && atlas->n_levels == 2][ECH_BASIC]);
}

/* By point, a bit for each service that the plan gives it. NULL stands for the existing sites. */
guint8 *ech_cover_atlas_serve(const EchCoverAtlas *atlas, const EchPlan *plan);
/* The people whom a plan covers. */
double ech_cover_atlas_weigh(const EchCoverAtlas *atlas, const EchPlan *plan);

/* One thread's means of finding what sites reach. */
typedef struct EchCoverProbe EchCoverProbe;

/* The points are the atlas's demand or, with no cost table, a merger of it. */
EchCoverProbe *ech_cover_probe_new(const EchCoverAtlas *atlas, const EchCoverCloud *points);
void ech_cover_probe_free(EchCoverProbe *probe);
/* Adds a row: the points to which a facility there would give the service. */
void ech_cover_probe_add_row(EchCoverProbe *probe, guint site, guint level, guint service,
                             EchSpans *rows);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCoverAtlas, ech_cover_atlas_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCoverProbe, ech_cover_probe_free)
