/* libFuzzer's entry point. RTMX_FUZZ names the target. */
#include <stdlib.h>

#include "fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const char *target = getenv("RTMX_FUZZ");
    if (!fuzz_one(target ? target : "any", bytes, size))
        abort();
    return 0;
}
