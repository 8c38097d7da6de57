-- OSRM's car profile, changed so that no vehicle stops in a tunnel or on a motorway. Both are still driven through.
-- It belongs in the folder of OSRM's own car.lua.

local car = require('car')
local car_setup, car_process_way = car.setup, car.process_way

local function is_no_place_to_stop(way)
  local highway, tunnel = way:get_value_by_key('highway'), way:get_value_by_key('tunnel')
  -- A passage through a building leads to its yard, and has doors.
  local underground = tunnel and tunnel ~= '' and tunnel ~= 'no' and tunnel ~= 'building_passage'
  return underground or highway == 'motorway' or highway == 'motorway_link'
    or way:get_value_by_key('motorroad') == 'yes'
end

function car.setup()
  local profile = car_setup()
  profile.excludable = Sequence {} -- each class that a request may exclude is built as one more graph
  return profile
end

function car.process_way(profile, way, result, relations)
  car_process_way(profile, way, result, relations)
  if is_no_place_to_stop(way) then
    result.is_startpoint = false
  end
end

return car
