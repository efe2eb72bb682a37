// Filters JSON Lines from standard input with simdjson's On-Demand parser, and prints the count and the best time in ms.
// The arguments are conditions, each a JSON Pointer, an operator and a value: /delay '>' 60 /origin = SFO
#include <chrono>
#include <iostream>
#include <iterator>
#include <simdjson.h>
#include <vector>

using namespace simdjson;

struct Condition {
  std::vector<std::string> names;
  std::string relation, text;
  double number;

  bool holds(ondemand::document_reference record) const {
    auto value = record[names[0]];
    for (size_t i = 1; i < names.size(); i++) value = value[names[i]];
    std::string_view found;
    if (relation == "=") return !value.get(found) && found == text;
    double amount;
    if (value.get(amount)) return false;
    return relation == ">" ? amount > number : relation == "<" ? amount < number : amount >= number;
  }
};

int main(int argc, char **argv) {
  std::vector<Condition> conditions;
  for (int i = 1; i + 2 < argc; i += 3) {
    Condition condition{{}, argv[i + 1], argv[i + 2], std::atof(argv[i + 2])};
    for (const char *letter = argv[i]; *letter; letter++) {
      if (*letter == '/') condition.names.emplace_back();
      else condition.names.back() += *letter;
    }
    conditions.push_back(condition);
  }
  const padded_string input(std::string(std::istreambuf_iterator<char>(std::cin), {}));
  ondemand::parser parser;
  parser.threaded = false;
  size_t count = 0;
  double best = 1e9;
  for (int round = 0; round < 7; round++) {
    const auto start = std::chrono::steady_clock::now();
    count = 0;
    ondemand::document_stream records = parser.iterate_many(input);
    for (auto record : records) {
      bool matches = true;
      for (const auto &condition : conditions) matches = matches && condition.holds(record.value());
      count += matches;
    }
    best = std::min(best, std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
  }
  std::cout << count << " " << best << "\n";
}
