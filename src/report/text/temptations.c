/* The deviations of a proof, in words. Those that read the same are said once. */
#include <string.h>

#include "base/memory.h"
#include "report/text/text.h"

/* All the deviations that have one description. */
typedef struct {
    const char *words;
    uint32_t player;
    size_t first; /* of them in the proof */
    mpq_t weight;
} temptation;

static int compare_weights(const void *a, const void *b) {
    const temptation *x = a;
    const temptation *y = b;
    if (!mpq_equal(x->weight, y->weight))
        return mpq_cmp(y->weight, x->weight);
    return x->player != y->player ? ORDER(x->player, y->player) : ORDER(x->first, y->first);
}

/* One for each description that is put in the index, the weightiest first. */
static temptation *gather(key_index *descriptions, char *const *texts, const proof *level) {
    temptation *list = mem_new(level->count, sizeof *list);
    for (size_t k = 0; k < level->count; k++) {
        const weighted *item = &level->items[k];
        const size_t known = descriptions->count;
        const uint32_t number = index_add(descriptions, texts[k], strlen(texts[k]));
        if (number == known) {
            list[number] = (temptation){
                .words = descriptions->keys[number].bytes, .player = item->d.player, .first = k};
            mpq_init(list[number].weight);
        }
        number_gather(list[number].weight, item->weight);
    }
    for (size_t k = 0; k < descriptions->count; k++)
        mpq_canonicalize(list[k].weight);
    mem_sort(list, descriptions->count, sizeof *list, compare_weights);
    return list;
}

static const char *heading_for(const rtmx_result *result, size_t count) {
    if (!result->shares)
        return "These temptations conflict: no transfers can remove them all at once.";
    return count > 1 ? "These temptations set the level, the weightiest first."
           : count   ? "This temptation sets the level."
                     : "No temptation sets the level: everyone can keep everything.";
}

void say_temptations(const page *p, const rtmx_result *result, const orbits *alike) {
    const goal *aim = &result->question.own;
    const proof *level = &result->proofs[PROOF_LEVEL];
    const game_words words = words_of(aim->game);
    char **texts = mem_new(level->count, sizeof *texts);
    words.deviations->summarise(texts, aim, alike, level);
    key_index descriptions = {0};
    temptation *list = gather(&descriptions, texts, level);
    mem_free_strings(texts, level->count);
    const size_t count = descriptions.count;
    const size_t shown = LESSER(count, words.limits->temptations);
    fputc('\n', p->out);
    page_say(p, NULL, "%s", heading_for(result, count));
    for (size_t k = 0; k < shown; k++)
        page_say(p, "  - ", "%s", list[k].words);
    page_more(p, count - shown, JSON_OUTPUT);
    for (size_t k = 0; k < count; k++)
        mpq_clear(list[k].weight);
    mem_free(list);
    index_clear(&descriptions);
}
