/* The banned runs of moves form a trie, whose inner states become states of the network. Runs may
 * overlap, so a state also obeys each shorter run that it ends with, as in Aho and Corasick's
 * matching of strings. */
#include "io/roads/building/turns.h"

#include "io/roads/building/id-map.h"

#include <string.h>

#define MAX_RUN_MOVES 64
#define ROOT 0
#define BANNED G_MAXUINT32

typedef struct {
  guint32 parent, move;
  guint32 shorter; /* the longest other prefix that this one ends with */
  guint32 state;   /* the network's */
  guint8 depth, is_banned;
} Prefix;

typedef struct {
  EchRoads *roads;
  GArray *prefixes;
  IdMap children; /* from a prefix and a move to the child, less 1 */
  GArray *links;
} Trie;

static Prefix *get_prefix(const Trie *trie, guint32 index) {
  return &g_array_index(trie->prefixes, Prefix, index);
}

static gint64 child_key(guint32 prefix, guint32 move) { return (gint64)prefix << 32 | move; }

/* ROOT for none. */
static guint32 find_child(const Trie *trie, guint32 prefix, guint32 move) {
  return ech_id_map_find(&trie->children, child_key(prefix, move)) + 1;
}

static guint32 add_child(Trie *trie, guint32 prefix, guint32 move) {
  guint32 child = ech_id_map_add(&trie->children, child_key(prefix, move)) + 1;
  if (child == trie->prefixes->len) {
    Prefix added = {prefix, move, .depth = get_prefix(trie, prefix)->depth + 1};
    g_array_append_val(trie->prefixes, added);
  }
  return child;
}

static void ban(Trie *trie, const guint32 *moves, guint count, guint32 last) {
  guint32 prefix = ROOT;
  for (guint i = 0; i < count; i++)
    prefix = add_child(trie, prefix, moves[i]);
  prefix = add_child(trie, prefix, last);
  get_prefix(trie, prefix)->is_banned = TRUE;
}

static gboolean is_open(const EchRoads *roads, guint32 move) {
  return roads->edges[move / 2].traits.open[move % 2];
}

static guint32 head_of(const EchRoads *roads, guint32 move) {
  return roads->edges[move / 2].start[!(move % 2)];
}

static gint64 way_of(const EchRoads *roads, guint32 move) {
  return roads->ways[roads->edges[move / 2].way].id;
}

/* The one open move that follows another on any of these ways; NO_MOVE for none or several. */
static guint32 find_next(const EchRoads *roads, guint32 before, const gint64 *ways, guint n_ways,
                         gboolean may_turn_back) {
  guint32 node = head_of(roads, before), found = NO_MOVE, n_found = 0;
  for (guint32 at = roads->first_exit[node]; at < roads->first_exit[node + 1]; at++) {
    guint32 move = roads->exits[at];
    for (guint i = 0; i < n_ways; i++)
      if (way_of(roads, move) == ways[i] && is_open(roads, move) &&
          (may_turn_back || move / 2 != before / 2)) {
        found = move;
        n_found++;
        break;
      }
  }
  return n_found == 1 ? found : NO_MOVE;
}

/* The moves that a restriction speaks of, from a first one. Returns how many, or 0. */
static guint follow(const EchRoads *roads, const RoadRestriction *restriction, guint32 first,
                    guint32 run[MAX_RUN_MOVES]) {
  guint count = 0;
  run[count++] = first;
  if (restriction->n_via == 0 && head_of(roads, first) != restriction->node)
    return 0;
  for (guint n_passed = 0; count < MAX_RUN_MOVES;) {
    guint32 last = run[count - 1];
    guint32 next = n_passed >= restriction->n_via
                       ? find_next(roads, last, &restriction->to, 1, restriction->n_via == 0)
                       : NO_MOVE;
    if (next != NO_MOVE) {
      run[count++] = next;
      return count;
    }
    next = find_next(roads, last, restriction->via, restriction->n_via, FALSE);
    if (next == NO_MOVE)
      return 0;
    n_passed += way_of(roads, next) != way_of(roads, last);
    run[count++] = next;
  }
  return 0;
}

static void add_restriction(Trie *trie, const RoadRestriction *restriction, const GArray *firsts) {
  const EchRoads *roads = trie->roads;
  guint32 run[MAX_RUN_MOVES], trial[MAX_RUN_MOVES];
  guint count = 0;
  for (guint i = 0; i < firsts->len; i++) {
    guint found = follow(roads, restriction, g_array_index(firsts, guint32, i), trial);
    /* A way that runs on through the junction does not say which side is meant. */
    if (found > 0 && count > 0)
      return;
    memcpy(run, trial, found * sizeof *run);
    count += found;
  }
  if (count > 0 && !restriction->is_only)
    ban(trie, run, count - 1, run[count - 1]);
  for (guint i = 1; restriction->is_only && i < count; i++) {
    guint32 node = head_of(roads, run[i - 1]);
    for (guint32 at = roads->first_exit[node]; at < roads->first_exit[node + 1]; at++)
      if (roads->exits[at] != run[i] && is_open(roads, roads->exits[at]))
        ban(trie, run, i, roads->exits[at]);
  }
}

static void add_restrictions(Trie *trie, const RoadRestriction *restrictions, guint count) {
  const EchRoads *roads = trie->roads;
  IdMap ways = {0};
  g_autoptr(GPtrArray) moves_by_way = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  for (guint i = 0; i < count; i++)
    if (ech_id_map_add(&ways, restrictions[i].from) == moves_by_way->len)
      g_ptr_array_add(moves_by_way, g_array_new(FALSE, FALSE, sizeof(guint32)));
  for (guint32 move = 0; count > 0 && move < 2 * roads->n_edges; move++) {
    guint32 way = is_open(roads, move) ? ech_id_map_find(&ways, way_of(roads, move)) : NO_INDEX;
    if (way != NO_INDEX)
      g_array_append_val(moves_by_way->pdata[way], move);
  }
  for (guint i = 0; i < count; i++)
    add_restriction(trie, &restrictions[i],
                    moves_by_way->pdata[ech_id_map_find(&ways, restrictions[i].from)]);
  ech_id_map_clear(&ways);
}

/* The longest prefix that holds after a move, or BANNED. */
static guint32 advance(const Trie *trie, guint32 prefix, guint32 move) {
  guint32 longest = ROOT;
  for (;; prefix = get_prefix(trie, prefix)->shorter) {
    guint32 child = find_child(trie, prefix, move);
    if (get_prefix(trie, child)->is_banned)
      return BANNED;
    longest = longest != ROOT ? longest : child;
    if (prefix == ROOT)
      return longest;
  }
}

/* Shorter prefixes come first, as the longer ones rest on them. */
static void find_shorter_prefixes(const Trie *trie) {
  for (guint depth = 2, n_found = 1; n_found > 0; depth++) {
    n_found = 0;
    for (guint i = 1; i < trie->prefixes->len; i++) {
      Prefix *prefix = get_prefix(trie, i);
      if (prefix->depth != depth)
        continue;
      n_found++;
      guint32 shorter = advance(trie, get_prefix(trie, prefix->parent)->shorter, prefix->move);
      prefix->is_banned |= shorter == BANNED;
      prefix->shorter = shorter == BANNED ? ROOT : shorter;
    }
  }
}

/* A place at a restricted junction is reached from every approach, and a place on a way out only
 * from those that may take it. Neither may lead on, so they have states with no links out. */
static void add_states(const Trie *trie) {
  EchRoads *roads = trie->roads;
  for (guint i = 1; i < trie->prefixes->len; i++) {
    Prefix *prefix = get_prefix(trie, i);
    guint32 node = head_of(roads, prefix->move);
    if (prefix->is_banned)
      continue;
    prefix->state = roads->n_states++;
    if (prefix->depth == 1)
      roads->after_move[prefix->move] = prefix->state;
    if (roads->arrivals[node] == node)
      roads->arrivals[node] = roads->n_states++;
    for (guint32 at = roads->first_exit[node]; at < roads->first_exit[node + 1]; at++) {
      guint32 move = roads->exits[at], *before = &roads->before_move[move];
      if (*before == node)
        *before = roads->arrivals[node];
      if (*before == roads->arrivals[node] && advance(trie, i, move) == BANNED)
        *before = roads->n_states++;
    }
  }
}

static void add_link(const Trie *trie, guint32 from, guint32 to, guint32 move) {
  g_array_append_vals(trie->links, &(RoadLink){from, to, move}, 1);
}

static void link_state(const Trie *trie, guint32 state, guint32 prefix, guint32 node) {
  const EchRoads *roads = trie->roads;
  if (roads->arrivals[node] != node)
    add_link(trie, state, roads->arrivals[node], NO_MOVE);
  for (guint32 at = roads->first_exit[node]; at < roads->first_exit[node + 1]; at++) {
    guint32 move = roads->exits[at];
    guint32 next = prefix == ROOT ? ROOT : advance(trie, prefix, move);
    if (!is_open(roads, move) || next == BANNED)
      continue;
    add_link(trie, state, next == ROOT ? roads->after_move[move] : get_prefix(trie, next)->state,
             move);
    if (roads->before_move[move] != roads->arrivals[node])
      add_link(trie, state, roads->before_move[move], NO_MOVE);
  }
}

void ech_roads_link(EchRoads *roads, const RoadRestriction *restrictions, guint count) {
  roads->n_states = roads->n_nodes;
  roads->arrivals = g_new(guint32, roads->n_nodes);
  for (guint32 node = 0; node < roads->n_nodes; node++)
    roads->arrivals[node] = node;
  roads->before_move = g_new(guint32, 2 * (gsize)roads->n_edges);
  roads->after_move = g_new(guint32, 2 * (gsize)roads->n_edges);
  for (guint32 move = 0; move < 2 * roads->n_edges; move++) {
    roads->before_move[move] = head_of(roads, move ^ 1);
    roads->after_move[move] = head_of(roads, move);
  }

  g_autoptr(GArray) prefixes = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(Prefix)), 1);
  Trie trie = {roads, prefixes,
               .links = g_array_sized_new(FALSE, FALSE, sizeof(RoadLink), 2 * roads->n_edges)};
  add_restrictions(&trie, restrictions, count);
  find_shorter_prefixes(&trie);
  add_states(&trie);
  for (guint32 node = 0; node < roads->n_nodes; node++)
    link_state(&trie, node, ROOT, node);
  for (guint i = 1; i < prefixes->len; i++)
    if (!get_prefix(&trie, i)->is_banned)
      link_state(&trie, get_prefix(&trie, i)->state, i, head_of(roads, get_prefix(&trie, i)->move));
  roads->n_links = trie.links->len;
  roads->links = (RoadLink *)g_array_free(trie.links, FALSE);
  ech_id_map_clear(&trie.children);
}
