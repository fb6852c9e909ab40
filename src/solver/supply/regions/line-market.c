/* Earnings by straight line. Only a list of near sites is kept for each block of groups, and the
 * distances are worked out at every step, in single precision and rounded in the sites' favour.
 *
 * A merged group earns a site more than its centre would. Distance is convex, so the members'
 * surpluses are at most the centre's plus an error with a mean of zero. What that error adds is at
 * most half its deviation, and fades to nothing once the surplus is past the group's radius. */
#include "solver/supply/regions/market.h"

#ifdef __SSE__
#include <xmmintrin.h>
#endif

#define WIDTH 4
#define GROUPS_PER_BLOCK 32
#define MAX_TASKS 128
#define SITES_PER_TASK 1024
/* Covers the rounding of single precision, relatively. */
#define SLACK 1e-6
#define QUANTA_A_UNIT (0x1p61F / ECH_MAX_REACH)
/* Lists reach this much further than they must, so that they last. */
#define LIST_MARGIN 1.1

typedef float Floats __attribute__((vector_size(WIDTH * sizeof(float))));
typedef gint32 Mask __attribute__((vector_size(WIDTH * sizeof(float))));

/* A few groups. Lengths are from the block's centre, in the market's unit. Weights are shares. */
typedef struct {
  Floats axes[3], weight;
  Floats rim;         /* the radius */
  Floats fading;      /* half the deviation, over the radius */
  Floats price_reach; /* the distance that the price pays for */
} Batch;

typedef struct {
  EchVector centre;
  double radius;
  guint first, count, first_batch;
  GArray *near; /* sites, counted from the level's first */
  double near_radius;
} Block;

typedef struct {
  EchMarket market;
  const EchStage *stage;
  const EchGroup *groups;
  double unit;     /* no chord is longer */
  double weight;   /* of all the groups */
  float curvature; /* an arc is at least chord + curvature × chord³ */
  EchSuppliers *sites;
  GArray *blocks;
  Batch *batches;
  guint n_batches;
  /* Earnings by thread and site. Sums of whole numbers do not depend on the threads. */
  gint64 *quanta;

  const double *prices;
  double *earnings;
  const guint8 *chosen;
  double *served;
} Market;

static inline Floats root(Floats squares) {
#ifdef __SSE__
  return _mm_sqrt_ps(squares);
#else
  for (guint i = 0; i < WIDTH; i++)
    squares[i] = sqrtf(squares[i]);
  return squares;
#endif
}

static inline Floats where(Mask mask, Floats values) { return (Floats)(mask & (Mask)values); }
static inline Floats positive_part(Floats values) { return where(values > 0, values); }
static inline Floats absolute(Floats values) { return (Floats)((Mask)values & G_MAXINT32); }

typedef struct {
  float axes[3];
} Offset;

static inline Offset locate(const Market *market, const Block *block, const EchVector *at) {
  double scale = 1 / market->unit;
  return (Offset){{(float)((at->axis[0] - block->centre.axis[0]) * scale),
                   (float)((at->axis[1] - block->centre.axis[1]) * scale),
                   (float)((at->axis[2] - block->centre.axis[2]) * scale)}};
}

static inline Offset locate_site(const Market *market, const Block *block, guint index) {
  return locate(market, block, &market->stage->posts[market->stage->level->first + index].at);
}

static inline Floats find_surplus(const Batch *batch, Offset site, float curvature) {
  Floats x = batch->axes[0] - site.axes[0], y = batch->axes[1] - site.axes[1];
  Floats z = batch->axes[2] - site.axes[2], squares = x * x + y * y + z * z;
  return batch->price_reach - root(squares) * (1 + curvature * squares);
}

static guint count_batches(const Block *block) { return ech_count_spans(block->count, WIDTH); }

static void set_prices(const Market *market, Block *block) {
  Batch *batches = market->batches + block->first_batch;
  double scale = (1 + SLACK) / (market->stage->rate * market->unit), farthest = 0;
  for (guint i = 0; i < block->count; i++) {
    double reach = market->prices[block->first + i] * scale + SLACK * block->radius / market->unit;
    batches[i / WIDTH].price_reach[i % WIDTH] = (float)reach;
    farthest = MAX(farthest, reach + batches[i / WIDTH].rim[i % WIDTH]);
  }
  double radius = block->radius + farthest * market->unit;
  if (radius <= block->near_radius && radius * LIST_MARGIN * LIST_MARGIN >= block->near_radius)
    return;
  block->near_radius = radius * LIST_MARGIN;
  g_array_set_size(block->near, 0);
  ech_suppliers_within(market->sites, &block->centre, block->near_radius, block->near);
}

static void earn_from_block(const Market *market, const Block *block, gint64 *quanta) {
  const Batch *first = market->batches + block->first_batch, *end = first + count_batches(block);
  for (guint i = 0; i < block->near->len; i++) {
    guint index = g_array_index(block->near, guint, i);
    Offset site = locate_site(market, block, index);
    Floats sums = {0};
    for (const Batch *batch = first; batch < end; batch++) {
      Floats surplus = find_surplus(batch, site, market->curvature), gain = positive_part(surplus);
      if (market->groups)
        gain += batch->fading * positive_part(batch->rim - absolute(surplus));
      sums += batch->weight * gain;
    }
    float sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    quanta[index] += (gint64)(sum * QUANTA_A_UNIT) + 1;
  }
}

static void count_in_block(const Market *market, const Block *block) {
  const Batch *batches = market->batches + block->first_batch;
  const Floats ones = {1, 1, 1, 1};
  Floats served[GROUPS_PER_BLOCK / WIDTH] = {{0}};
  for (guint i = 0; i < block->near->len; i++) {
    guint index = g_array_index(block->near, guint, i);
    if (!market->chosen[index])
      continue;
    Offset site = locate_site(market, block, index);
    for (guint b = 0; b < count_batches(block); b++) {
      Floats surplus = find_surplus(&batches[b], site, market->curvature);
      Floats fading = where(absolute(surplus) < batches[b].rim, batches[b].fading);
      served[b] += where(surplus > 0, ones - fading) + where(surplus <= 0, fading);
    }
  }
  for (guint i = 0; i < block->count; i++)
    market->served[block->first + i] = served[i / WIDTH][i % WIDTH];
}

static guint get_blocks_per_task(const Market *market) {
  return ech_count_spans(market->blocks->len, MAX_TASKS);
}

static void earn_some(guint task, guint thread, gpointer data) {
  const Market *market = data;
  EchSpan span = ech_get_span(task, market->blocks->len, get_blocks_per_task(market));
  for (guint b = span.first; b < span.end; b++) {
    set_prices(market, &g_array_index(market->blocks, Block, b));
    earn_from_block(market, &g_array_index(market->blocks, Block, b),
                    market->quanta + (gsize)thread * market->stage->level->size);
  }
}

static void count_some(guint task, guint thread, gpointer data) {
  const Market *market = data;
  EchSpan span = ech_get_span(task, market->blocks->len, get_blocks_per_task(market));
  for (guint b = span.first; b < span.end; b++)
    count_in_block(market, &g_array_index(market->blocks, Block, b));
}

static void run_on_blocks(Market *market, EchTaskFunc func) {
  ech_pool_run(market->stage->pool,
               ech_count_spans(market->blocks->len, get_blocks_per_task(market)), func, market);
}

static void collect_some(guint task, guint thread, gpointer data) {
  const Market *market = data;
  const EchStage *stage = market->stage;
  gsize n_sites = stage->level->size, n_cells = n_sites * ech_pool_get_n_threads(stage->pool);
  double worth = (1 + SLACK) * market->weight * stage->rate * market->unit / QUANTA_A_UNIT;
  EchSpan span = ech_get_span(task, n_sites, SITES_PER_TASK);
  for (guint index = span.first; index < span.end; index++) {
    gint64 sum = 0;
    for (gsize cell = index; cell < n_cells; cell += n_sites) {
      sum += market->quanta[cell];
      market->quanta[cell] = 0;
    }
    market->earnings[index] = worth * (double)sum;
  }
}

static void earn(EchMarket *base, const double *prices, double *earnings) {
  Market *market = (Market *)base;
  market->prices = prices;
  market->earnings = earnings;
  run_on_blocks(market, earn_some);
  ech_pool_run(market->stage->pool, ech_count_spans(market->stage->level->size, SITES_PER_TASK),
               collect_some, market);
}

static void count(EchMarket *base, const guint8 *chosen, double *served) {
  Market *market = (Market *)base;
  market->chosen = chosen;
  market->served = served;
  run_on_blocks(market, count_some);
}

static void market_free(EchMarket *base) {
  Market *market = (Market *)base;
  for (guint b = 0; b < market->blocks->len; b++)
    g_array_unref(g_array_index(market->blocks, Block, b).near);
  g_array_unref(market->blocks);
  ech_suppliers_free(market->sites);
  g_free(market->batches);
  g_free(market->quanta);
  g_free(market);
}

static void add_blocks(Market *market, guint first, guint count) {
  if (count > GROUPS_PER_BLOCK) {
    guint half = ech_loads_halve(market->stage->loads + first, count);
    add_blocks(market, first, half);
    add_blocks(market, first + half, count - half);
    return;
  }
  Block block = {
      .first = first, .count = count, .first_batch = market->n_batches, .near_radius = -1};
  market->n_batches += count_batches(&block);
  g_array_append_val(market->blocks, block);
}

static void fill_block(const Market *market, Block *block) {
  const EchLoad *loads = market->stage->loads + block->first;
  for (guint i = 0; i < block->count; i++)
    for (guint axis = 0; axis < 3; axis++)
      block->centre.axis[axis] += loads[i].at.axis[axis] / block->count;
  block->near = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < block->count; i++) {
    Batch *batch = &market->batches[block->first_batch + i / WIDTH];
    block->radius = MAX(block->radius, sqrt(ech_chord_squared(&loads[i].at, &block->centre)));
    Offset offset = locate(market, block, &loads[i].at);
    for (guint axis = 0; axis < 3; axis++)
      batch->axes[axis][i % WIDTH] = offset.axes[axis];
    batch->weight[i % WIDTH] = (float)MAX(loads[i].weight / market->weight, 1e-20);
    const EchGroup *group = market->groups ? &market->groups[block->first + i] : NULL;
    if (group && group->radius > 0) {
      /* On the globe, an arc grows a little faster than its chord. */
      batch->rim[i % WIDTH] = (float)(group->radius / market->unit * (1 + 3 * market->curvature));
      batch->fading[i % WIDTH] = (float)(sqrt(group->variance) / (2 * group->radius));
    }
  }
}

static void fill_some(guint task, guint thread, gpointer data) {
  const Market *market = data;
  EchSpan span = ech_get_span(task, market->blocks->len, get_blocks_per_task(market));
  for (guint b = span.first; b < span.end; b++)
    fill_block(market, &g_array_index(market->blocks, Block, b));
}

EchMarket *ech_line_market_new(const EchStage *stage, const EchGroup *groups, double extent) {
  EchSpace space = ech_problem_get_space(stage->network->problem);
  GArray *sites = g_array_sized_new(FALSE, FALSE, sizeof(EchSupplier), stage->level->size);
  for (guint index = 0; index < stage->level->size; index++)
    g_array_append_vals(sites,
                        &(EchSupplier){stage->posts[stage->level->first + index].at, 0, index}, 1);
  double angle = space == ECH_SPACE_GLOBE ? extent / ECH_EARTH_RADIUS_KM : 0;
  Market *market = g_new(Market, 1);
  *market = (Market){
      .market = {earn, count, market_free},
      .stage = stage,
      .groups = groups,
      .unit = extent,
      .curvature = (float)(angle * angle / 24),
      .sites = ech_suppliers_new(space, sites),
      .blocks = g_array_new(FALSE, FALSE, sizeof(Block)),
      .quanta = g_new0(gint64, (gsize)stage->level->size * ech_pool_get_n_threads(stage->pool)),
  };
  for (guint j = 0; j < stage->n_loads; j++)
    market->weight += stage->loads[j].weight;
  add_blocks(market, 0, stage->n_loads);
  market->batches = g_new0(Batch, market->n_batches);
  run_on_blocks(market, fill_some);
  return &market->market;
}
