#include "alldiff/cli/model_commands.hpp"

namespace alldiff::cli {

Exit answer_model(Session& session) {
  throw Error(session.arguments.files[0] + ": this build reads only tables");
}

}  // namespace alldiff::cli
