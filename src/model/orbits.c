#include "model/orbits.h"

orbits orbits_of(orbits_kind kind, size_t players) {
    return (orbits){.kind = kind, .players = (uint32_t)players};
}

orbits orbits_grouped(size_t players, const uint32_t *label) {
    orbits o = orbits_of(ORBITS_GROUPS, players);
    for (uint32_t j = 0; j < players; j++)
        if (label[j] != label[0] && o.second_size++ == 0)
            o.second_leader = j;
    o.label = o.second_size ? label : NULL;
    return o;
}

uint32_t orbits_run(const orbits *o, uint32_t from, uint32_t most, uint32_t to) {
    if (o->kind != ORBITS_GROUPS || from == to)
        return 1;
    if (to > from && to - from < most)
        most = to - from;
    uint32_t count = o->label ? 1 : most;
    while (count < most && o->label[from + count] == o->label[from])
        count++;
    return count;
}
