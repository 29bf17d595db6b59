/* Lists the ways to read a file. */
#include "report/inspect.h"

#include "format/read.h"
#include "format/write/write.h"

rtmx_code rtmx_inspect(FILE *out, const char *path, const rtmx_options *options,
                       rtmx_error *error) {
    task t;
    task_begin(&t, options);
    format_choice format = FORMAT_TEXT;
    if (!task_given(&t, out, path) || !write_format(&t, &format, "inspect"))
        return task_end(&t, error);
    task_enter(&t, PHASE_READ);
    source s;
    offer_list found = {0};
    if (source_open(&t, &s, path) && read_offers(&s, &found) && write_begin(&t))
        write_inspection(&t, out, path, &found, format);
    offers_clear(&found);
    source_close(&s);
    write_finish(&t, out);
    return task_end(&t, error);
}
