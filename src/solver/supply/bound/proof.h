/* Branch and bound on the Lagrangian bound, a slice of work at a time. */
#pragma once

#include "solver/supply/network/network.h"

typedef struct EchSupplyProof EchSupplyProof;

EchSupplyProof *ech_supply_proof_new(const EchNetwork *network, EchRun *run);
void ech_supply_proof_free(EchSupplyProof *proof);

/* While no lane is at work: shares out the open nodes, and returns how many lanes to advance. */
guint ech_supply_proof_share_out(EchSupplyProof *proof);

/* Whether those lanes, with their blocks, have work for many threads. */
gboolean ech_supply_proof_is_wide(const EchSupplyProof *proof);

/* Works on one lane, given the best plan so far: `open` and its cost, which may include penalties.
 * Then replaces `open` with a plan worth improving. On TRUE that is a better plan, which the bound
 * counts on: the caller must keep it, or a better one still. */
gboolean ech_supply_proof_advance(EchSupplyProof *proof, guint lane, EchRandom *random,
                                  guint8 *open, double cost, guint64 effort);

/* No plan costs less. */
double ech_supply_proof_get_bound(const EchSupplyProof *proof);
double ech_supply_proof_get_root_bound(const EchSupplyProof *proof);

typedef enum {
  ECH_PROOF_ASCENDING, /* at the root */
  ECH_PROOF_BRANCHING,
  ECH_PROOF_ENDED, /* with a proof, or at the root where there is no room to branch */
} EchSupplyProofStage;

EchSupplyProofStage ech_supply_proof_get_stage(const EchSupplyProof *proof);
/* A guess at how much of the tree is done, from 0 to 1. */
double ech_supply_proof_get_progress(const EchSupplyProof *proof);

/* By site, an EchFixing that holds in every plan cheaper than the best so far. */
const guint8 *ech_supply_proof_get_fixings(const EchSupplyProof *proof);
/* FALSE if no such plan serves the client from this entry of its list. */
gboolean ech_supply_proof_allows_pair(const EchSupplyProof *proof, guint client, guint entry);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSupplyProof, ech_supply_proof_free)
