/* Decides how many of each post work on each day, by a maximum flow:
 * source → post → (grade, day) → sink, with arcs down the grades for work below one's own. */
#include "solver/workforce/workforce.h"

#include <math.h>
#include <string.h>

/* Posts are let up to their full week in this many steps, so that any slack is spread evenly. */
#define LOAD_STEPS 10
#define NONE G_MAXUINT

enum { SOURCE, SINK, FIRST_POST };

/* Arcs come in pairs: index ^ 1 is the reverse, and its room is the flow. */
typedef struct {
  guint head, next;
  gint64 room;
} Arc;

typedef struct {
  guint n_nodes, n_arcs;
  Arc *arcs;
  guint *first_arc, *reached_by, *queue; /* by node */
} Network;

static void add_arc(Network *network, guint tail, guint head, gint64 room) {
  guint index = network->n_arcs;
  network->arcs[index] = (Arc){head, network->first_arc[tail], room};
  network->arcs[index + 1] = (Arc){tail, network->first_arc[head], 0};
  network->first_arc[tail] = index;
  network->first_arc[head] = index + 1;
  network->n_arcs += 2;
}

/* Pushes what fits along the search tree's path that ends with this arc. */
static gboolean push(Network *network, guint last) {
  gint64 amount = G_MAXINT64;
  for (guint arc = last; arc != NONE; arc = network->reached_by[network->arcs[arc ^ 1].head])
    amount = MIN(amount, network->arcs[arc].room);
  for (guint arc = last; arc != NONE; arc = network->reached_by[network->arcs[arc ^ 1].head]) {
    network->arcs[arc].room -= amount;
    network->arcs[arc ^ 1].room += amount;
  }
  return amount > 0;
}

/* One breadth-first search, which serves every path to the sink that it finds. */
static gboolean augment(Network *network) {
  gboolean pushed = FALSE;
  memset(network->reached_by, 0xff, network->n_nodes * sizeof(guint));
  guint n_queued = 1;
  network->queue[0] = SOURCE;
  for (guint i = 0; i < n_queued; i++)
    for (guint arc = network->first_arc[network->queue[i]]; arc != NONE;
         arc = network->arcs[arc].next) {
      guint head = network->arcs[arc].head;
      if (network->arcs[arc].room == 0 || head == SOURCE || network->reached_by[head] != NONE)
        continue;
      if (head == SINK) {
        pushed |= push(network, arc);
      } else {
        network->reached_by[head] = arc;
        network->queue[n_queued++] = head;
      }
    }
  return pushed;
}

/* A post's arc from the source is followed by its seven arcs to the days. */
static guint arc_of(guint post) { return 2 * (1 + ECH_DAYS) * post; }

static void fill_evenly(Network *network, const EchHiring *hiring, const double *heads) {
  for (guint step = 1; step <= LOAD_STEPS; step++) {
    for (guint post = 0; post < hiring->n_posts; post++) {
      Arc *supply = &network->arcs[arc_of(post)];
      gint64 allowed = (gint64)ceil(heads[post] * hiring->posts[post].days * step / LOAD_STEPS);
      supply->room = MAX(allowed - supply[1].room, 0);
    }
    while (augment(network))
      continue;
  }
}

EchDayCounts *ech_shifts_share(const EchHiring *hiring, const double *heads) {
  guint first_job = FIRST_POST + hiring->n_posts, n_jobs = ECH_DAYS * hiring->n_grades;
  guint n_nodes = first_job + n_jobs;
  g_autofree Arc *arcs = g_new(Arc, arc_of(hiring->n_posts) + 4 * n_jobs);
  g_autofree guint *by_node = g_new(guint, 3 * n_nodes);
  Network network = {n_nodes, 0, arcs, by_node, by_node + n_nodes, by_node + 2 * n_nodes};
  memset(network.first_arc, 0xff, n_nodes * sizeof(guint));

  for (guint post = 0; post < hiring->n_posts; post++) {
    add_arc(&network, SOURCE, FIRST_POST + post, 0);
    for (guint day = 0; day < ECH_DAYS; day++)
      add_arc(&network, FIRST_POST + post, first_job + hiring->posts[post].grade * ECH_DAYS + day,
              (gint64)heads[post]);
  }
  for (guint job = 0; job < n_jobs; job++)
    add_arc(&network, first_job + job, SINK,
            ech_hiring_jobs(hiring, job / ECH_DAYS, job % ECH_DAYS));
  fill_evenly(&network, hiring, heads);
  /* Only now may the jobs that are left go to better grades. */
  for (guint job = ECH_DAYS; job < n_jobs; job++)
    add_arc(&network, first_job + job - ECH_DAYS, first_job + job, G_MAXUINT);
  fill_evenly(&network, hiring, heads);

  EchDayCounts *shifts = g_new(EchDayCounts, hiring->n_posts + 1);
  for (guint post = 0; post < hiring->n_posts; post++)
    for (guint day = 0; day < ECH_DAYS; day++)
      shifts[post][day] = arcs[arc_of(post) + 2 * (1 + day) + 1].room;
  return shifts;
}
