/* The most people that the open candidates can cover, kept up to date in place as they open and
 * close. It is a maximum flow: from the advanced service, through the points, to the basic one. */
#pragma once

#include "solver/capacity/model/market.h"

typedef struct EchLiveCover EchLiveCover;

/* With nothing open. */
EchLiveCover *ech_live_cover_new(EchMarket *market, const EchCoverFloors *floors);
void ech_live_cover_free(EchLiveCover *cover);

void ech_live_cover_open(EchLiveCover *cover, guint candidate);
void ech_live_cover_close(EchLiveCover *cover, guint candidate);
/* The floors come first. With two services, a linear program may do better for them. */
void ech_live_cover_settle(EchLiveCover *cover);
/* Undoing returns to the last keeping. */
void ech_live_cover_keep(EchLiveCover *cover);
void ech_live_cover_undo(EchLiveCover *cover);

/* The people covered in a floor; the last is that of everybody. */
double ech_live_cover_count(const EchLiveCover *cover, guint floor);
/* The people that the floors still ask for. */
double ech_live_cover_get_shortfall(const EchLiveCover *cover);

/* How much a guess at the worth of more service should count. */
typedef struct {
  double relieved;  /* somebody who is served, but whose place another could take */
  double half_done; /* somebody who would still lack the other service */
  double shortfall; /* somebody whom a floor asks for, on top of any value in cover */
} EchCoverHopes;

/* Settles, and guesses for each service and point what giving it to one person would gain. */
void ech_live_cover_guess_values(EchLiveCover *cover, const EchCoverHopes *hopes,
                                 EchValues *values);
