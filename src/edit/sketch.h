/* A rough plan on a sample of the places, made in milliseconds whatever their number. It tells how
 * far people would be from so many facilities. Distances are straight lines. */
#pragma once

#include <echelon/problem.h>

typedef struct EchSketch EchSketch;

/* Starts from the existing facilities of this level and above. NULL without demand or positions. */
EchSketch *ech_sketch_new(const EchProblem *problem, guint level);
void ech_sketch_free(EchSketch *sketch);

/* Opens the site that shortens trips most. FALSE when none does. */
gboolean ech_sketch_open_next(EchSketch *sketch);
/* The distance within which this share of the people have a facility; may be INFINITY. */
double ech_sketch_find_reach(const EchSketch *sketch, double share);

/* The indices (guint) of all the places, or of about `most`, drawn in proportion to weight. */
GArray *ech_sample_places(const EchPlaces *places, guint most);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSketch, ech_sketch_free)
