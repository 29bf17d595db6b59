#include "format/detect/vocabulary.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "model/game.h"

/* A longer text is a sentence, and no heading. */
enum { LONGEST_HEADING = 200 };

#define LIST(tag, words) " " words " ",
static const char *const LISTS[] = {VOCABULARY(LIST)};

typedef enum { MARK, DIGIT, SMALL, CAPITAL } letter;

static letter letter_of(char c) {
    if (text_is_digit(c))
        return DIGIT;
    if (c >= 'A' && c <= 'Z')
        return CAPITAL;
    return (c >= 'a' && c <= 'z') || (uint8_t)c >= 0x80 ? SMALL : MARK;
}

/* "IDNumber2" is "ID", "Number" and "2". */
static size_t word_length(const char *text) {
    const letter first = letter_of(*text);
    size_t length = 1;
    while (letter_of(text[length]) == first)
        length++;
    if (first != CAPITAL || letter_of(text[length]) != SMALL)
        return length;
    if (length > 1)
        return length - 1;
    while (letter_of(text[length]) == SMALL)
        length++;
    return length;
}

char **heading_words(size_t *count, const char *heading) {
    char **words = NULL;
    *count = 0;
    for (size_t length = 0; *heading; heading += length) {
        length = letter_of(*heading) == MARK ? 1 : word_length(heading);
        if (letter_of(*heading) == MARK)
            continue;
        char *word = mem_text(heading, length);
        *MEM_PUSH(words, *count) = text_fold(word);
        mem_free(word);
    }
    return words;
}

/* The tags whose lists have this entry. */
static uint64_t tags_of_entry(const char *mark, const char *text) {
    char entry[24];
    uint64_t tags = 0;
    if (snprintf(entry, sizeof entry, " %s%s ", mark, text) >= (int)sizeof entry)
        return 0;
    for (size_t tag = 0; tag < ALL_TAGS; tag++)
        tags |= strstr(LISTS[tag], entry) ? BIT(tag) : 0;
    return tags;
}

/* Finds an entry such as *payoff within a word, and returns its length there, or 0. */
static size_t find_part(const char *word, size_t tag, size_t *start) {
    for (const char *entry = LISTS[tag]; (entry = strchr(entry, '*'));) {
        const size_t length = strcspn(++entry, " ");
        for (const char *at = word; (at = strchr(at, *entry)); at++)
            if (strncmp(at, entry, length) == 0) {
                *start = (size_t)(at - word);
                return length;
            }
    }
    return 0;
}

static uint64_t tags_of_word(const char *word) {
    uint64_t tags = tags_of_entry("", word);
    for (size_t tag = 0, start = 0; tag < ALL_TAGS && strlen(word) > 3; tag++)
        tags |= find_part(word, tag, &start) ? BIT(tag) : 0;
    return tags;
}

uint64_t heading_tags(const char *heading) {
    if (!*heading || strlen(heading) > LONGEST_HEADING)
        return 0;
    size_t count = 0;
    char **words = heading_words(&count, heading);
    text_buffer whole = {0};
    uint64_t tags = 0;
    for (size_t k = 0; k < count; k++) {
        const bool number = text_is_digit(*words[k]);
        tags |= number && !strchr(heading, '%') ? 0 : tags_of_word(words[k]);
        text_add_string(&whole, number ? "#" : words[k]);
    }
    tags |= count ? tags_of_entry("=", whole.data) : 0;
    mem_free(whole.data);
    mem_free_strings(words, count);
    /* "std error" and "st dev" have their meaning only together. */
    if ((tags & TAG(STANDARD)) && !(tags & TAG(ERROR))) {
        char *standard = heading_only(heading, TAG(STANDARD) | TAG(DEVIATION));
        if (strncmp(standard, "st", 2) == 0)
            tags |= strstr(standard, " err")   ? TAG(ERROR)
                    : strstr(standard, " dev") ? TAG(DEVIATION)
                                               : 0;
        mem_free(standard);
    }
    return tags;
}

/* What is left of a word such as "rowpayoff" is a word of its own. Of "payoffs", nothing is. */
static void cut_parts(char *word, uint64_t tags) {
    for (size_t tag = 0, start = 0; tag < ALL_TAGS; tag++) {
        const size_t length = tags & BIT(tag) ? find_part(word, tag, &start) : 0;
        if (!length)
            continue;
        const char *rest = word + start + length;
        rest += text_choice(rest, "s|y|ies") < 0 ? 0 : strlen(rest);
        memmove(word + start, rest, strlen(rest) + 1);
    }
}

static char *filter_words(const char *heading, uint64_t tags, bool having) {
    size_t count = 0;
    char **words = heading_words(&count, heading);
    text_buffer kept = {0};
    for (size_t k = 0; k < count; k++) {
        if (!having)
            cut_parts(words[k], tags);
        const uint64_t own = tags_of_word(words[k]);
        /* "opponent" names an action only where it stands alone. */
        const uint64_t meant = own & TAG(OTHER) && count > 1 ? own & ~TAG(ACTION) : own;
        if (*words[k] && ((meant & tags) != 0) == having)
            text_printf(&kept, "%s%s", kept.length ? " " : "",
                        own & TAG(OTHER)  ? "other"
                        : own & TAG(SELF) ? "self"
                                          : words[k]);
    }
    mem_free_strings(words, count);
    return text_take(&kept);
}

char *heading_without(const char *heading, uint64_t tags) {
    return filter_words(heading, tags, false);
}

char *heading_only(const char *heading, uint64_t tags) {
    return filter_words(heading, tags, true);
}

bool heading_is_all(const char *heading, uint64_t tags) {
    char *rest = heading_without(heading, tags);
    const bool all = !*rest;
    mem_free(rest);
    return all;
}

/* The order is that of "std of the reward", "time of the choice", "payoff of the action", "action
 * of the round" and "round id". */
heading_kind kind_of_tags(uint64_t tags) {
    if (tags & (SPREAD_TAGS | TAG(STATISTIC) | TAG(FREQUENCY)))
        return HEADING_STATISTIC;
    if (tags & TAG(TIME))
        return HEADING_CLOCK;
    if (tags & (TAG(PAYOFF) | TAG(ACTION)))
        return tags & TAG(PAYOFF) ? HEADING_PAYOFF : HEADING_ACTION;
    if (tags & TAG(ROUND))
        return HEADING_CLOCK;
    return tags & TAG(KEY) ? HEADING_KEY : HEADING_UNKNOWN;
}

int32_t stance_of_tags(uint64_t tags) {
    const bool defects = tags & TAG(DEFECT);
    if (defects == ((tags & TAG(COOPERATE)) != 0))
        return -1;
    return defects != ((tags & TAG(NOT)) != 0) ? DEFECT : COOPERATE;
}

weight_rank weight_rank_of(const char *name, bool numeric) {
    if (text_same(name, "weight"))
        return WEIGHT_CERTAIN;
    if (!numeric || text_same(name, "label"))
        return WEIGHT_NEVER;
    const uint64_t tags = heading_tags(name);
    if (kind_of_tags(tags) >= HEADING_CLOCK)
        return tags & TAG(FREQUENCY) ? WEIGHT_COUNT : WEIGHT_NEVER;
    return tags & TAG(WEIGHT) ? WEIGHT_LIKELY : WEIGHT_UNKNOWN;
}
