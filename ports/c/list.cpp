// Lists of polynomials.
#include <c/call.hpp>

using namespace modlift;
using namespace modlift::detail::c;

modlift_status modlift_list_size(modlift_context* context, const modlift_list* list, size_t* size) {
  return Call{context}.on(list).needs({size}).run([&] {
    *size = list->entries.size();
    return Status{};
  });
}

modlift_status modlift_list_get(modlift_context* context, const modlift_list* list, size_t index,
                                modlift_poly** poly, uint32_t* multiplicity) {
  return Call{context}.on(list).needs({poly}).run([&]() -> Status {
    if (index >= list->entries.size()) return Error{Errc::bad_input, "the index is past the end of the list"};
    *poly = share(*list->entries[index].poly).give();
    if (multiplicity != nullptr) *multiplicity = list->entries[index].multiplicity;
    return {};
  });
}

void modlift_list_free(modlift_list* list) { release(list); }
