// What a service and its visual channels say to each other: CBOR maps, whose key "is" names their kind.
//
//   channel                          service
//   hello {token, name, version}     welcome {rig}, or refused {reason}
//   ready {controls?}                frame {round, drive, frame, keys?}
//   drawn                            swap: all have drawn this round; drop: the others have gone on
//                                    wait: at any time, to find out who is there; bye: the service ends
//   press {drive, age, button, value?}
//   shown {drive, age, stimulus, onset}
//
// `keys` names the button of each key, at first and after an edit. The last two may come at any time, and get no
// answer. Their `age` is the s since it happened, so the computers' clocks need not agree.
#pragma once

#include "osg_viewer/view/rig.hpp"
#include "records/packing/cbor.hpp"

#include <zmq.hpp>

namespace roadloom::channels {

inline zmq::message_t encoded(const Json& message) {
    return zmq::message_t(Json::to_cbor(message));
}

/// Throws std::runtime_error.
inline Json decoded(const zmq::message_t& message) {
    return parse_cbor(message.to_string_view());
}

Json packed_rig(Rig rig);
Rig unpacked_rig(const Json& json);

} // namespace roadloom::channels
