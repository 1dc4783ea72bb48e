#include <sidehush/samplers/fast_laplace.hpp>

#include <sidehush/samplers/detail/laplace_batch.hpp>
#include <sidehush/samplers/detail/laplace_tables.hpp>
#include <sidehush/samplers/detail/parameters.hpp>

namespace sidehush {

FastLaplace::FastLaplace(const mpq_class& scale)
    : tables_(std::make_shared<const detail::LaplaceTables>(detail::checked_table_scale(scale))) {}

std::int64_t FastLaplace::draw(RandomSource& source) const {
  return detail::checked_int64(tables_->draw(source));
}

mpz_class FastLaplace::draw_big(RandomSource& source) const {
  return detail::to_big(tables_->draw(source));
}

std::int64_t FastLaplace::add_noise(RandomSource& source, std::int64_t value) const {
  return detail::clamped_int64(value + tables_->draw(source));
}

void FastLaplace::fill(RandomSource& source, std::span<std::int64_t> noise) const {
  detail::fill_batch(*tables_, source, noise, detail::best_instruction_set());
}

}  // namespace sidehush
