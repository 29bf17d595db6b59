/* Lumps a policy's states. Each starts with a hash of its rewards, and takes in those of its
 * successors until that tells no more states apart. A board's symmetries are found in this way. */
#include "game/markov/guess.h"

/* States that take longer than this to tell apart are left apart. */
enum { MOST_ROUNDS = 200 };

static uint64_t hash_number(const mpq_t value) {
    const uint64_t top = hash_mix(mpz_getlimbn(mpq_numref(value), 0)) + (mpq_sgn(value) < 0);
    return hash_mix(hash_mix(top) ^ mpz_getlimbn(mpq_denref(value), 0));
}

static uint64_t hash_rewards(const markov *m, uint32_t play) {
    uint64_t hash = 0;
    for (uint32_t i = 0; i < m->players; i++)
        hash = hash_mix(hash ^ hash_number(markov_reward(m, play, i)));
    return hash;
}

static uint64_t hash_steps(const markov *m, uint32_t play, const uint32_t *class_of) {
    uint64_t hash = 0;
    for (uint32_t k = m->step_start[play]; k < m->step_start[play + 1]; k++)
        hash += hash_mix(hash_number(markov_chance(m, k)) + class_of[m->steps[k].to]);
    return hash;
}

static uint32_t number_hashes(uint32_t *class_of, const uint64_t *hashes, uint32_t states) {
    const size_t size = 2 * (size_t)states + 1;
    uint32_t *first = mem_new(size, sizeof *first); /* a state, plus 1 */
    uint32_t classes = 0;
    for (uint32_t state = 0; state < states; state++) {
        size_t slot = (size_t)(hashes[state] % size);
        while (first[slot] && hashes[first[slot] - 1] != hashes[state])
            slot = (slot + 1) % size;
        class_of[state] = first[slot] ? class_of[first[slot] - 1] : classes++;
        first[slot] = first[slot] ? first[slot] : state + 1;
    }
    mem_free(first);
    return classes;
}

void guess_classes(uint32_t *class_of, const markov *m, const uint32_t *plays) {
    uint64_t *hashes = mem_new(m->states, sizeof *hashes);
    for (uint32_t state = 0; state < m->states; state++)
        hashes[state] = hash_rewards(m, plays[state]);
    uint32_t classes = number_hashes(class_of, hashes, m->states);
    for (uint32_t before = 0, round = 0; classes > before && classes < m->states; round++) {
        for (uint32_t state = 0; state < m->states; state++)
            hashes[state] =
                hash_mix(round < MOST_ROUNDS ? hashes[state] + hash_steps(m, plays[state], class_of)
                                             : state);
        before = classes;
        classes = number_hashes(class_of, hashes, m->states);
    }
    mem_free(hashes);
}
