#include "format/cell/label_index.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"

char *label_form(const char *label, label_match match) {
    if (match == LABELS_EXACT)
        return mem_string(label);
    char *form = match == LABELS_ANY_CASE ? text_fold(label) : text_decompose(label);
    const size_t whole = strspn(form, "-0123456789");
    if (whole && (form[whole] == '.' || strncmp(form + whole, ",0", 2) == 0) &&
        !form[whole + 1 + strspn(form + whole + 1, "0")])
        form[whole] = '\0';
    return form;
}

bool labels_match(const char *a, const char *b, label_match match) {
    char *forms[] = {label_form(a, match), label_form(b, match)};
    const bool same = strcmp(forms[0], forms[1]) == 0;
    mem_free(forms[0]);
    mem_free(forms[1]);
    return same;
}

uint32_t label_number(label_index *index, const char *label, label_match match) {
    size_t known = index->spellings.count;
    const uint32_t spelling = index_add(&index->spellings, label, strlen(label));
    if (spelling == known) {
        char *form = label_form(label, match);
        *MEM_PUSH(index->number_of, known) = index_add(&index->forms, form, strlen(form));
        mem_free(form);
    }
    return index->number_of[spelling];
}

uint32_t label_find(const label_index *index, const char *label, label_match match) {
    const uint32_t spelling = index_find(&index->spellings, label, strlen(label));
    if (spelling != UINT32_MAX)
        return index->number_of[spelling];
    char *form = label_form(label, match);
    const uint32_t number = index_find(&index->forms, form, strlen(form));
    mem_free(form);
    return number;
}

void label_index_clear(label_index *index) {
    index_clear(&index->spellings);
    index_clear(&index->forms);
    mem_free(index->number_of);
}
