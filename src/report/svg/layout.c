/* Stress majorization, which makes distances on the page follow distances in the graph. It uses
 * only arithmetic and square roots, since every machine rounds those alike. */
#include "report/svg/layout.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

enum { STARTS = 12, ROUNDS = 150, LEAST_SIDE = 420, SIDE_PER_ROOT = 125 };

/* Added to a distance, so that it can be divided by. */
static const double TINY = 1e-9;

double spot_distance(spot a, spot b) {
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)) + TINY;
}

spot spot_between(spot a, spot b, double part) {
    return (spot){a.x + (b.x - a.x) * part, a.y + (b.y - a.y) * part};
}

/* The shortest path between each pair of nodes, to the power 3/4, which leaves more of the page
 * to close neighbours. Separate parts of the graph are one link further apart than any others. */
static double *wanted_distances(const link_kind *links, size_t n) {
    static const double lengths[] = {[LINK_NONE] = HUGE_VAL, [LINK_TIGHT] = 1, [LINK_LOOSE] = 3};
    double *d = mem_new(n * n, sizeof *d);
    for (size_t k = 0; k < n * n; k++)
        d[k] = k / n == k % n ? 0 : lengths[links[k]];
    for (size_t via = 0; via < n; via++)
        for (size_t k = 0; k < n * n; k++)
            d[k] = fmin(d[k], d[k / n * n + via] + d[via * n + k % n]);
    double longest = 0;
    for (size_t k = 0; k < n * n; k++)
        longest = isfinite(d[k]) ? fmax(longest, d[k]) : longest;
    for (size_t k = 0; k < n * n; k++) {
        const double path = fmin(d[k], longest + 1);
        d[k] = sqrt(path * sqrt(path));
    }
    return d;
}

/* Moves each node to the weighted mean of where the others want it. Returns the stress. */
static double relax(spot *at, const double *wanted, size_t n) {
    double stress = 0;
    for (size_t i = 0; i < n; i++) {
        spot mean = at[i];
        double total = 0;
        for (size_t j = 0; j < n; j++) {
            if (j == i)
                continue;
            const double d = wanted[i * n + j];
            const double actual = spot_distance(at[i], at[j]);
            const double weight = 1 / (d * d);
            total += weight;
            mean = spot_between(mean, spot_between(at[j], at[i], d / actual), weight / total);
            stress += weight * (actual - d) * (actual - d);
        }
        at[i] = mean;
    }
    return stress;
}

/* One start may end in a tangle, so this keeps the best of several from a fixed sequence. */
static void untangle(spot *at, const link_kind *links, size_t n) {
    double *wanted = wanted_distances(links, n);
    spot *trial = mem_new(n, sizeof *trial);
    double least = HUGE_VAL;
    uint64_t state = 1;
    for (size_t start = 0; start < STARTS; start++) {
        for (size_t i = 0; i < n; i++) {
            state = state * 48271 % 2147483647;
            trial[i] = (spot){(double)(state % 1021) / 256, (double)(state % 1019) / 256};
        }
        double stress = 0;
        for (size_t k = 0; k < ROUNDS; k++)
            stress = relax(trial, wanted, n);
        if (stress < least) {
            least = stress;
            memcpy(at, trial, n * sizeof *at);
        }
    }
    mem_free(trial);
    mem_free(wanted);
}

/* Moves a node part of the way to where it would have room. */
static void repel(spot *node, spot obstacle, double room, double part) {
    const double distance = spot_distance(*node, obstacle);
    if (distance < room)
        *node = spot_between(*node, spot_between(obstacle, *node, room / distance), part);
}

static spot nearest_on_link(spot a, spot b, spot node) {
    const double length = spot_distance(a, b);
    const double along = (node.x - a.x) * (b.x - a.x) + (node.y - a.y) * (b.y - a.y);
    return spot_between(a, b, fmin(fmax(along / (length * length), 0), 1));
}

/* The last rounds ignore the links, since in a dense graph no place is clear of them all. */
static void make_room(spot *at, const link_kind *links, size_t n, double room) {
    for (size_t round = 0; round < ROUNDS; round++)
        for (size_t i = 0; i < n; i++)
            for (size_t a = 0; a < n; a++) {
                if (a == i)
                    continue;
                repel(&at[i], at[a], room, 0.5);
                for (size_t b = 0; b < a && round < ROUNDS / 2; b++)
                    if (b != i && links[a * n + b] == LINK_TIGHT)
                        repel(&at[i], nearest_on_link(at[a], at[b], at[i]), room / 2, 0.2);
            }
}

/* Moves the drawing into the corner, scales it, and returns its size. */
static spot frame(spot *at, size_t n, double scale) {
    spot low = at[0];
    spot size = {0, 0};
    for (size_t i = 0; i < n; i++)
        low = (spot){fmin(low.x, at[i].x), fmin(low.y, at[i].y)};
    for (size_t i = 0; i < n; i++) {
        at[i] = (spot){(at[i].x - low.x) * scale, (at[i].y - low.y) * scale};
        size = (spot){fmax(size.x, at[i].x), fmax(size.y, at[i].y)};
    }
    return size;
}

spot layout_graph(spot *at, const link_kind *links, uint32_t n, double room) {
    untangle(at, links, n);
    const spot size = frame(at, n, 1);
    frame(at, n, fmax(SIDE_PER_ROOT * sqrt(n), LEAST_SIDE) / (fmax(size.x, size.y) + TINY));
    make_room(at, links, n, room);
    return frame(at, n, 1);
}
