#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

namespace sidehush {

/// Runs `job(i)` for each i below `jobs`, each in a forked child and one a core at a time. Returns
/// the page faults that the kernel counted for each child. Throws std::runtime_error if one fails.
/// `on_done` is called in the parent for each child that has finished.
[[nodiscard]] std::vector<std::int64_t> child_page_faults(
    std::size_t jobs, const std::function<void(std::size_t)>& job,
    const std::function<void()>& on_done);

}  // namespace sidehush
