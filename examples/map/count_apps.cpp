// Counts the users of each app, in a map whose memory use is private for any one user.

#include <sidehush/accounting/rational.hpp>
#include <sidehush/containers/private_map.hpp>

#include <iostream>
#include <string>
#include <vector>

int main() {
  const sidehush::Budget budget(1, sidehush::parse_rational("1e-4"));
  sidehush::SystemRandom source;
  sidehush::PrivateMap<std::string, int> users(budget, source,
                                               {.max_keys = 2, .max_key_bytes = 16});

  const std::vector<std::vector<std::string>> apps_of_each_user{
      {"mail", "maps"}, {"mail"}, {}, {"mail", "maps", "one too many"}};
  for (const std::vector<std::string>& apps : apps_of_each_user) {
    // One call for each user, also for one who has nothing to add or is refused.
    users.contribute(apps, [](std::size_t /*position*/, int& count) { ++count; });
  }
  std::cout << users.size() << " apps; mail has " << users.at("mail") << " users\n";
}
