/* Where the hybrid's local searches start. Plans have a byte a site and need not keep the rules. */
#pragma once

#include "solver/supply/network/network.h"

/* Meets the clients in random order, and opens a depot for one with a chance that grows with what
 * it would save (Meyerson's rule). */
void ech_supply_sketch(const EchNetwork *network, EchRandom *random, guint8 *open);

/* Keeps what the parents share and takes their differences from one or the other. */
void ech_supply_cross(const EchNetwork *network, EchRandom *random, const guint64 *const parents[2],
                      guint8 *open);

/* Random adds, drops and swaps above the depots, where tabu search does not reach. */
void ech_supply_mutate(const EchNetwork *network, EchRandom *random, guint8 *open);
