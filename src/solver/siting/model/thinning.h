/* Lets one place stand for each run of neighbours along the curve, so that a large map gets small.
 */
#pragma once

#include "solver/choice/candidates.h"
#include "solver/siting/model/blocks.h"

/* The points and the candidates must have positions. */

/* An EchCost for each run of points no wider than `width`: its middle point, and its people. */
GArray *ech_thin_points_within(const EchBlocks *blocks, double width);
/* The same for about `wanted` runs: all as wide with `evenly`, else narrower where more people are.
 */
GArray *ech_thin_points(const EchBlocks *blocks, guint wanted, gboolean evenly);

/* Flags about `wanted` candidates of each group in the same way. */
void ech_thin_candidates(const EchCandidates *candidates, const EchBlocks *blocks, guint wanted,
                         gboolean evenly, guint8 *is_kept);
/* The flagged candidates, with the fixed ones and as many others as the counts need. */
EchCandidates *ech_candidates_new_part(const EchCandidates *whole, const guint8 *is_kept);
