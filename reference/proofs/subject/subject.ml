(* The proved definitions as an outside subject: one line of JSON in, one line out.
   This file only reads and writes. Every share and payment comes from Proved. *)

exception Declined of string

let decline format = Printf.ksprintf (fun cause -> raise (Declined cause)) format

(* Zarith also reads "inf", "1/0" and exponents too large to hold, so the form is checked first. *)
let decimal_or_fraction =
  Str.regexp {|-?[0-9]+\(/0*[1-9][0-9]*\|\(\.[0-9]+\)?\([eE][-+]?[0-9][0-9]?[0-9]?[0-9]?\)?\)$|}

let rational name json =
  let text =
    match json with
    | `Intlit text | `Floatlit text -> text
    | `Stringlit quoted -> String.sub quoted 1 (String.length quoted - 2)
    | _ -> ""
  in
  if Str.string_match decimal_or_fraction text 0 then Q.of_string text
  else decline "expected a number in %s" name

let whole ~least ~most name json =
  let value = rational name json in
  if Z.equal (Q.den value) Z.one && Q.leq (Q.of_int least) value && Q.leq value (Q.of_int most)
  then Q.to_int value
  else decline "expected a whole number from %d to %d in %s" least most name

let list item name = function
  | `List items -> List.map (item name) items
  | _ -> decline "expected a list in %s" name

let field request read name =
  match List.assoc_opt name request with
  | Some json -> read name json
  | None -> decline "%s is missing" name

let rec nat n = if n = 0 then Proved.O else Proved.S (nat (n - 1))

let rec positive n =
  if n = 1 then Proved.XH
  else if n mod 2 = 0 then Proved.XO (positive (n / 2))
  else Proved.XI (positive (n / 2))

let integer n = if n = 0 then Proved.Z0 else Proved.Zpos (positive n)

let auction_in request =
  let auction =
    Proved.{ demand = field request rational "demand";
             floor = field request rational "floor";
             ceiling = field request rational "ceiling";
             bids = field request (list rational) "bids";
             capacities = field request (list rational) "capacities" }
  in
  if Proved.validate auction then auction else decline "the theorems do not cover this auction"

let outcome_fields (outcome : Proved.outcome) =
  let exact values =
    `List (List.map (fun v -> `Stringlit ({|"|} ^ Q.to_string v ^ {|"|})) values)
  in
  [ ("allocation", exact outcome.allocation); ("payments", exact outcome.payments) ]

let one_job rule request = outcome_fields (rule (auction_in request))

(* A request that gives "job", a number, and "workers", the bidders' ids, is one job of a run. Its
   reply also says whether the learner is shown the job's tasks. *)
let online learning_in request =
  if not (List.mem_assoc "job" request) then one_job Proved.td_ucb request
  else
    let auction = auction_in request in
    let learning = learning_in request in
    let job = integer (field request (whole ~least:1 ~most:max_int) "job") in
    (* Coq's ids are unary, so a large one takes as much memory as its value. *)
    let ids = field request (list (whole ~least:0 ~most:10_000)) "workers" in
    if List.compare_lengths ids auction.bids <> 0 then decline "expected one worker for each bid";
    let ids = List.map nat ids in
    outcome_fields (Proved.clear_job learning auction ids job)
    @ [ ("learns", `Bool (Proved.learns_from learning auction ids job)) ]

let separated request =
  let first =
    List.assoc_opt "explore_first" request
    |> Option.fold ~none:0 ~some:(whole ~least:0 ~most:max_int "explore_first")
  in
  Proved.Separated (Proved.explore_first (integer first))

let mechanisms =
  [ ("td-ucb", online (fun _ -> Proved.EveryJob));
    ("td-ucb-separated", online separated);
    ("sw-greedy", one_job Proved.sw_greedy);
    ("td-ucb-as-printed", one_job Proved.td_ucb_as_printed);
    ("uniform-price", one_job Proved.uniform_price) ]

let reply mechanism line =
  let error cause = [ ("error", `Stringlit (Yojson.Safe.to_string (`String cause))) ] in
  match Yojson.Raw.from_string line with
  | `Assoc request ->
      ("id", Option.value (List.assoc_opt "id" request) ~default:`Null)
      :: (try mechanism request with Declined cause -> error cause)
  | _ | (exception Yojson.Json_error _) -> ("id", `Null) :: error "expected a JSON object"

let rec serve mechanism =
  match read_line () with
  | exception End_of_file -> ()
  | line ->
      print_endline (Yojson.Raw.to_string (`Assoc (reply mechanism line)));
      serve mechanism

let () =
  match Sys.argv with
  | [| _ |] -> serve (List.assoc "td-ucb" mechanisms)
  | [| _; "--mechanism"; name |] when List.mem_assoc name mechanisms ->
      serve (List.assoc name mechanisms)
  | _ ->
      Printf.eprintf "usage: tducb_proved [--mechanism %s]\n"
        (String.concat "|" (List.map fst mechanisms));
      exit 2
