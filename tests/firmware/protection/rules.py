"""What must always hold."""

NEVER_AWAY = "in wind, an axis never moves away from its stow while it knows the side"
TRIED_AGAIN = "in wind, an axis that is out of stow is tried every five minutes"
RESET_FORGIVES_NOTHING = "a reset refills no budget, shortens no hold and clears no suspicion"
EACH_STOWS_ALONE = "one axis's fault never keeps the other from stowing"
TRACKING_RESUMES = "once faults and weather have passed, tracking resumes by itself"
HONEST_POSITION = "status never claims a position that nothing supports"
OTHERS_STOWS_STAY = "no order but the console's auto ends another source's stow, and none a hold"
SAFETY_IS_NEVER_DROPPED = "a stow against the weather is taken, however late or often it comes"
STOWS_LAST_AS_ASKED = "a stow lasts until its source ends it or its time runs out"
HIGHEST_STOW_WINS = "the highest stow that anybody asks for is the one in force"
REFUSAL_CHANGES_NOTHING = "a refused order changes nothing"
KEEPS_ITS_SIDE = (
    "in wind, an axis heads for the stow on its own side, unless the owner puts hail first"
)
WITHIN_THE_STAGE = "while it flattens early, a move ends within the stage or only lessens the tilt"
