#include "format/input/tokens.h"

#include <string.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "base/memory.h"
#include "base/parallel.h"
#include "number/short.h"

enum { CHUNK_BYTES = 1 << 17, BLOCK_BYTES = 64 };

typedef uint8_t bytes __attribute__((vector_size(16), aligned(1), may_alias));

static inline bytes separators(const char *at) {
    const bytes text = *(const bytes *)at;
    return (bytes)((text <= ' ') | (text == ','));
}

/* A chunk starts at a token or a separator, never inside a token. */
static void count_chunk(void *context, size_t job, size_t worker) {
    (void)worker;
    token_chunk *chunk = &((token_list *)context)->chunk[job];
    size_t count = !cells_is_separator(*chunk->start);
    const char *at = chunk->start + 1;
    while (chunk->end - at >= 16) {
        bytes starts = {0};
        for (size_t k = LESSER((size_t)(chunk->end - at) / 16, 255); k > 0; k--, at += 16)
            starts -= separators(at - 1) & ~separators(at);
        for (size_t k = 0; k < 16; k++)
            count += starts[k];
    }
    for (; at < chunk->end; at++)
        count += cells_is_separator(at[-1]) && !cells_is_separator(*at);
    chunk->first = count;
}

bool tokens_count(token_list *list, source *s, const char *start) {
    const char *end = s->data + s->size;
    *list = (token_list){.source = s};
    for (const char *at = start, *next = NULL; at < end; at = next) {
        next = token_end(at + LESSER(end - at, CHUNK_BYTES), end);
        *MEM_PUSH(list->chunk, list->chunks) = (token_chunk){.start = at, .end = next};
    }
    const bool ok =
        parallel_run(s->t, parallel_workers(s->t, s->size / 4), list->chunks, count_chunk, list);
    for (size_t k = 0; k < list->chunks; k++) {
        const size_t count = list->chunk[k].first;
        list->chunk[k].first = list->count;
        list->count += count;
    }
    return ok;
}

const char *tokens_find(const token_list *list, size_t index) {
    const token_chunk *chunk = &list->chunk[list->chunks - 1];
    while (chunk->first > index)
        chunk--;
    const char *at = token_start(chunk->start, chunk->end);
    for (size_t k = chunk->first; k < index; k++)
        at = token_start(token_end(at, chunk->end), chunk->end);
    return at;
}

/* A bit for each byte that a comparison has set. */
static inline uint64_t bits_of(bytes marks) {
#ifdef __SSE2__
    return (uint16_t)_mm_movemask_epi8((__m128i)marks);
#else
    typedef uint64_t words __attribute__((vector_size(16)));
    const bytes places = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    const words halves = (words)(marks & places);
    return halves[0] * (UINT64_MAX / 255) >> 56 | halves[1] * (UINT64_MAX / 255) >> 56 << 8;
#endif
}

/* A bit for each byte of a block that is not a separator. */
static inline uint64_t token_bits(const char *at) {
    uint64_t bits = 0;
#pragma GCC unroll 4
    for (size_t k = 0; k < BLOCK_BYTES; k += 16)
        bits |= bits_of(separators(at + k)) << k;
    return ~bits;
}

/* Out of line, which leaves the registers to the loop over short numbers. */
__attribute__((noinline)) static void read_token(cells *into, token_chunk *chunk, size_t index,
                                                 const char *at) {
    if (!cells_put_text(into, index, at, chunk->end))
        chunk->slow = true;
}

/* Tokens are found ahead of being read, so that the processor can work on several at once. */
static void read_chunk(void *context, size_t job, size_t worker) {
    (void)worker;
    const token_list *list = context;
    token_chunk *chunk = &list->chunk[job];
    cells *into = list->into;
    const char *at = chunk->start;
    size_t index = chunk->first;
    uint64_t before = 0;
    for (; chunk->end - at >= BLOCK_BYTES + SHORT_ROOM && !chunk->slow; at += BLOCK_BYTES) {
        const uint64_t bits = token_bits(at);
        for (uint64_t starts = bits & ~(bits << 1 | before); starts; starts &= starts - 1, index++)
            if (!short_put(into, index, at + __builtin_ctzll(starts)))
                read_token(into, chunk, index, at + __builtin_ctzll(starts));
        before = bits >> (BLOCK_BYTES - 1);
    }
    at = before ? token_end(at, chunk->end) : at;
    for (; !chunk->slow && (at = token_start(at, chunk->end)) < chunk->end;
         at = token_end(at, chunk->end))
        read_token(into, chunk, index++, at);
}

static bool read_slowly(const token_list *list, const token_chunk *chunk) {
    source *s = list->source;
    size_t index = chunk->first;
    for (const char *at = chunk->start, *stop = NULL;
         (at = token_start(at, chunk->end)) < chunk->end; at = stop) {
        stop = token_end(at, chunk->end);
        if (!source_cell(s, list->into, index++, at, (size_t)(stop - at)))
            return task_locate(s->t, s->name, source_line(s, at));
    }
    return true;
}

bool tokens_read(token_list *list, cells *into) {
    task *t = list->source->t;
    list->into = into;
    parallel_run(t, parallel_workers(t, list->source->size * 4), list->chunks, read_chunk, list);
    for (size_t k = 0; k < list->chunks && task_ok(t); k++)
        if (list->chunk[k].slow && task_tick(t, (double)k / (double)list->chunks))
            read_slowly(list, &list->chunk[k]);
    return task_ok(t);
}
