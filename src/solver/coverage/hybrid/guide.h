/* Tells the search where to look: which sites the relaxation favours, and which lie together. */
#pragma once

#include "solver/coverage/bound/relaxation.h"
#include "solver/coverage/model/instance.h"
#include "solver/engine/random.h"

#define ECH_COVER_MOST_BREADTH 50

typedef struct EchCoverGuide EchCoverGuide;

/* Until it has read a relaxation, it favours every site alike. */
EchCoverGuide *ech_cover_guide_new(const EchCoverInstance *instance);
void ech_cover_guide_free(EchCoverGuide *guide);
void ech_cover_guide_read(EchCoverGuide *guide, const EchCoverRelaxation *relaxation);

/* Opens each site about as often as the relaxation does, spread evenly over the map. */
void ech_cover_guide_draw(const EchCoverGuide *guide, EchRandom *random, guint64 *genome);

/* Opens the sites that the relaxation opens most. */
void ech_cover_guide_round(const EchCoverGuide *guide, guint64 *genome);

/* Rises with the distance between the sites of two genes. */
double ech_cover_guide_remoteness(const EchCoverGuide *guide, guint gene, guint other);

/* A random region of the model with about `size` of the plan's facilities; the others stay open.
 * Of its closed sites it keeps the most favoured, some `breadth` for each facility. */
EchCoverModel *ech_cover_guide_cut(const EchCoverGuide *guide, const EchCoverModel *model,
                                   const guint64 *genome, guint size, double breadth,
                                   EchRandom *random);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCoverGuide, ech_cover_guide_free)
