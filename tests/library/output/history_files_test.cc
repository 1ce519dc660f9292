#include "base/process.h"
#include "base/text_file.h"
#include "helpers.h"
#include "output/csv_table.h"
#include "output/low_pass.h"

namespace ledg::internal::history_files_test
{
  TEST(history_files, a_resumed_table_drops_the_rows_after_its_mark)
  {
    const TemporaryFolder       folder;
    const std::filesystem::path path = folder.path / "table.csv";
    CsvTable::Mark              mark;
    {
      CsvTable table(path, MPI_COMM_SELF, {});
      table.add({{"t", 0}, {"u", 0.1}});
      mark = table.sync();
      table.add({{"t", 1}, {"u", 0.2}});
    }
    CsvTable(path, MPI_COMM_SELF, mark).add({{"u", 0.3}, {"t", 2}});
    EXPECT_EQ(read_text_file(path), "t,u\n0,0.1\n2,0.3\n");
  }

  // Butterworth's gain is 1 / √(1 + (f / cutoff)³²), with the cutoff at 0.42 of the
  // samples' rate.
  TEST(history_files, the_filter_has_butterworths_gain)
  {
    for (const double frequency : {0.2, 0.42, 0.5})
      {
        std::vector<double> state;
        LowPass             filter(1e-3, state);
        std::vector<double> last;
        for (int step = 0; step < 100000; ++step)
          {
            const double phase = 2 * M_PI * frequency * 1e-3 * step;
            last               = filter.advance({std::cos(phase), std::sin(phase)});
          }
        EXPECT_NEAR(std::hypot(last[0], last[1]),
                    1 / std::sqrt(1 + std::pow(frequency / 0.42, 32)),
                    1e-5);
      }
  }
} // namespace ledg::internal::history_files_test
