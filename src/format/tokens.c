#include "format/tokens.h"

#include "base/memory.h"
#include "base/parallel.h"

enum { CHUNK_BYTES = 1 << 17 };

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

static void read_chunk(void *context, size_t job, size_t worker) {
    (void)worker;
    const token_list *list = context;
    token_chunk *chunk = &list->chunk[job];
    const char *end = chunk->end;
    size_t index = chunk->first;
    for (const char *at = chunk->start; (at = token_start(at, end)) < end; at += at < end) {
        at = cells_put_text(list->into, index++, at, end);
        if (!at) {
            chunk->slow = true;
            return;
        }
    }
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
