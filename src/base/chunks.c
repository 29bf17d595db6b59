#include "base/chunks.h"

#include "base/memory.h"

typedef struct {
    chunk_job run;
    void *context;
    size_t count, length;
} cutting;

static void run_chunk(void *context, size_t job, size_t worker) {
    const cutting *c = context;
    const size_t end = LESSER((job + 1) * c->length, c->count);
    c->run(c->context, (chunk){job, (uint32_t)(job * c->length), (uint32_t)end, worker});
}

bool chunks_run(task *t, size_t workers, uint32_t count, chunk_job run, void *context) {
    cutting c = {run, context, count, count / MOST_CHUNKS + 1};
    const size_t jobs = (count + c.length - 1) / c.length;
    if (t)
        return parallel_run(t, workers, jobs, run_chunk, &c);
    for (size_t job = 0; job < jobs; job++)
        run_chunk(&c, job, 0);
    return true;
}
