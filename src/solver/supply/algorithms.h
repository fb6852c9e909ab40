/* The supply algorithms, in the form that EchSolver asks for. */
#pragma once

#include "solver/engine/mip.h"
#include "solver/supply/bound/proof.h"

gboolean ech_supply_classic(EchRun *run, GError **error);
gboolean ech_supply_enumerate(EchRun *run, GError **error);
EchMip *ech_supply_model(const EchProblem *problem, GError **error);

/* The hybrid on a reduced network. The proof keeps what it has found out. */
gboolean ech_supply_evolve(EchRun *run, const EchNetwork *network, EchSupplyProof *proof,
                           GError **error);

/* Solves the model without what the proof has ruled out, from the best plan so far. */
gboolean ech_supply_finish_with_cbc(EchRun *run, const EchNetwork *network,
                                    const EchSupplyProof *proof, GError **error);

/* Sets the error for a network that is too large to list, and so has no model. */
gboolean ech_supply_check_model_size(const EchNetwork *network, GError **error);

/* Builds the run's network, unreduced, and listed if it can be. Returns FALSE on an error; an
 * interruption leaves it NULL. */
gboolean ech_supply_prepare(EchRun *run, EchNetwork **network, GError **error);

/* Sets the error for counts with which no plan feeds everyone, and returns FALSE. */
gboolean ech_supply_fail_counts(const EchNetwork *network, GError **error);
